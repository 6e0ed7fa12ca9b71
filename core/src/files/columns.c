#include "files/columns.h"

#include "base/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <surro/matrix.h>

/* Fewer values than this count up by chance too easily. */
enum { FEWEST_COUNTED = 6 };

enum { UNLISTED, ASKED_FOR, LABEL, IGNORED };

/* Marks the columns of a list of names: first those spelt the same, then those in another case. */
static surro_status mark_listed(surro_context *ctx, const surro_value *list, char mark,
                                const layout *table, char *marks)
{
    SURRO_SCRATCH(scratch);
    const size_t count = surro_count(list);
    const char **wanted = SURRO_NEW(scratch, const char *, count);
    size_t *places = SURRO_NEW(scratch, size_t, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) wanted[i] = surro_text(surro_item(list, i));
    surro_match_names(wanted, count, table->names, table->width, places);
    for (size_t i = 0; i < count; i++) {
        if (places[i] == SIZE_MAX && mark != ASKED_FOR)
            SURRO_TRY(
                surro_find_name(ctx, "column", wanted[i], table->names, table->width, &places[i]));
        if (places[i] == SIZE_MAX) continue;
        marks[places[i]] = mark;
        table->names[places[i]] = wanted[i];
    }
    return SURRO_OK;
}

surro_status choose_columns(surro_context *ctx, surro_pool *pool, const surro_value *options,
                            const layout *table, column **columns, size_t *count)
{
    const surro_value *only = table->has_header ? surro_get(options, "only") : NULL;
    char *marks = SURRO_NEW(pool, char, table->width);
    *columns = SURRO_NEW(pool, column, table->width);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(mark_listed(ctx, only, ASKED_FOR, table, marks));
    SURRO_TRY(mark_listed(ctx, surro_get(options, "keep"), ASKED_FOR, table, marks));
    SURRO_TRY(mark_listed(ctx, surro_get(options, "labels"), LABEL, table, marks));
    SURRO_TRY(mark_listed(ctx, surro_get(options, "ignore"), IGNORED, table, marks));
    *count = 0;
    for (size_t j = 0; j < table->width; j++)
        if (marks[j] == UNLISTED ? !only : marks[j] != IGNORED)
            (*columns)[(*count)++] =
                (column){j, table->names[j], marks[j] != UNLISTED, marks[j] == LABEL};
    return SURRO_OK;
}

/* By its letters alone, so that "Run No." and "run_id" are found too. */
static bool names_a_counter(const char *name)
{
    static const char *const things[] = {
        "",    "run", "row",        "case",  "sample", "sim",  "simulation", "trial",
        "obs", "exp", "experiment", "point", "job",    "test", "design",     "unnamed"};
    static const char *const endings[] = {"", "id", "no", "nr", "num", "number", "index", "idx"};
    char letters[32] = "";
    size_t count = 0;
    for (const char *at = name; *at && count + 1 < sizeof letters; at++)
        if (*at & 0x80 || ((*at | ' ') >= 'a' && (*at | ' ') <= 'z'))
            letters[count++] = (char)(*at | ' ');
    if (count == 0)
        return strcmp(name, "#") == 0 || strcmp(name, "...1") == 0; /* the second is R's */
    for (size_t i = 0; i < sizeof things / sizeof *things; i++)
        for (size_t j = 0; j < sizeof endings / sizeof *endings; j++)
            if (strncmp(letters, things[i], strlen(things[i])) == 0 &&
                strcmp(letters + strlen(things[i]), endings[j]) == 0)
                return true;
    return false;
}

surro_status numbers_the_runs(surro_context *ctx, const column *own, const double *values,
                              size_t rows, bool may_be_unnamed, bool *does)
{
    const bool is_index = own->place == 0 && !*own->name; /* of R or pandas, which may repeat */
    bool is_whole = rows > 0 && !own->is_asked_for,
         counts_up = is_whole && (values[0] == 0 || values[0] == 1);
    for (size_t i = 0; is_whole && i < rows; i++) {
        is_whole = values[i] >= 0 && values[i] == floor(values[i]);
        counts_up &= values[i] == values[0] + (double)i;
    }
    *does = is_whole && (is_index || (may_be_unnamed && counts_up && rows >= FEWEST_COUNTED));
    if (*does || !is_whole || !names_a_counter(own->name)) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    double *sorted = surro_duplicate(scratch, values, rows, sizeof *values);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (!counts_up) qsort(sorted, rows, sizeof *sorted, by_value);
    /* Unless they rise, they must leave few gaps, unlike an inner diameter's. */
    bool rises = true;
    for (size_t i = 1; i < rows; i++) rises &= values[i] > values[i - 1];
    *does = rises || sorted[rows - 1] - sorted[0] < 2 * (double)rows;
    for (size_t i = 1; i < rows; i++) *does &= sorted[i] != sorted[i - 1];
    return SURRO_OK;
}
