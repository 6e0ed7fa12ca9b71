/* Writing a model as C99 that needs only <math.h>, and is C++ too. The optional slot `write_c` of a
 * method defines a static function, of the shape that its kind states, and sets `name` to its name:
 *
 *     const char *code = "static double @(double x) { return x > 0 ? -expm1(-$rate * x) : 0; }\n";
 *     *name = SURRO_DEFINE(source, "cdf", code, surro_c_number("rate", 1 / law->mean));
 *
 * All that a slot defines must be static and used, hold no state, and have arrays of fixed sizes.
 * Slots run in the C locale. The calls here cannot fail: the core checks the source at the end. */
#ifndef SURRO_PLUGIN_SOURCE_H
#define SURRO_PLUGIN_SOURCE_H

#include <surro/matrix.h>

typedef struct surro_source surro_source;

typedef enum surro_blank_type {
    SURRO_C_CODE,
    SURRO_C_NUMBER,
    SURRO_C_SIZE,
    SURRO_C_DOUBLES,
    SURRO_C_SIZES,
    SURRO_C_MATRIX
} surro_blank_type;

/* What takes the place of $name in some code. Make one with the functions below. */
typedef struct surro_blank {
    const char *name;
    surro_blank_type type;
    const void *data;
    size_t count;
    double number;
} surro_blank;

/* Text as it is, such as the name of another function. NULL is none. */
static inline surro_blank surro_c_code(const char *name, const char *code)
{
    return (surro_blank){name, SURRO_C_CODE, code, 0, 0};
}

/* A double that reads back to the same bits. It may start with a minus sign. */
static inline surro_blank surro_c_number(const char *name, double number)
{
    return (surro_blank){name, SURRO_C_NUMBER, NULL, 0, number};
}

/* An int. */
static inline surro_blank surro_c_size(const char *name, size_t size)
{
    return (surro_blank){name, SURRO_C_SIZE, NULL, size, 0};
}

/* These stand for constant arrays, which are defined if the code has the blank: double [count],
 * int [count], and double [rows][columns]. None may be empty. */
static inline surro_blank surro_c_doubles(const char *name, const double *values, size_t count)
{
    return (surro_blank){name, SURRO_C_DOUBLES, values, count, 0};
}

static inline surro_blank surro_c_sizes(const char *name, const size_t *values, size_t count)
{
    return (surro_blank){name, SURRO_C_SIZES, values, count, 0};
}

static inline surro_blank surro_c_matrix(const char *name, const surro_matrix *m)
{
    return (surro_blank){name, SURRO_C_MATRIX, m, 0, 0};
}

/* Adds code at file scope, unless the same is there, and gives its name, which is made from a word
 * such as "kernel" and lives with the source. In the code, @ stands for that name; so @_step may
 * name a second function. `blanks` is NULL, or ended by {0}. */
const char *surro_source_define(surro_source *source, const char *stem, const char *code,
                                const surro_blank *blanks);

#define SURRO_DEFINE(source, stem, code, ...)                                                      \
    surro_source_define(source, stem, code, (const surro_blank[]){__VA_ARGS__, {0}})

/* Code that is built up for a blank, such as a line for each input. Start from all zeros. */
typedef struct surro_lines {
    char *text; /* lives with the source */
    size_t length, room;
} surro_lines;

/* Adds to the lines. Give doubles "%.17g". */
void surro_source_print(surro_source *source, surro_lines *lines, const char *format, ...)
    SURRO_PRINTF(3, 4);

#endif
