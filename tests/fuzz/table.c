/* Any bytes are a table or an error; and a table, once written, reads back the same. */
#include "fuzz.h"

#include <math.h>
#include <string.h>

static const char *const OPTIONS[] = {"{}",
                                      "{\"needs\": 1}",
                                      "{\"decimal\": \",\"}",
                                      "{\"decimal\": \".\", \"separator\": \"space\"}",
                                      "{\"only\": [\"a\", \"B\"]}",
                                      "{\"ignore\": [\"a\"], \"keep\": [\"run\"]}",
                                      "{\"encoding\": \"SHIFT_JIS\"}"};

static void read_back(surro_context *ctx, surro_pool *pool, const surro_matrix *m)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    require(stream && surro_table_print(ctx, stream, m) == SURRO_OK && fclose(stream) == 0);
    surro_value *options = surro_new_map(pool), *names = surro_put_list(options, "keep");
    for (size_t j = 0; j < m->columns; j++) surro_append(names, surro_new_text(pool, m->names[j]));
    surro_table again;
    require(surro_table_read(ctx, pool, file_with(text, length), options, &again) == SURRO_OK);
    free(text);
    require(again.matrix.rows == m->rows && again.matrix.columns == m->columns);
    for (size_t j = 0; j < m->columns; j++) {
        require(again.matrix.names && strcmp(again.matrix.names[j], m->names[j]) == 0);
        for (size_t i = 0; i < m->rows; i++) {
            const double before = surro_column(m, j)[i], after = surro_column(&again.matrix, j)[i];
            require(before == after || (isnan(before) && isnan(after)));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    SURRO_SCRATCH(pool);
    surro_context *ctx = fuzz_context();
    const char *json = OPTIONS[size % 2 ? 0 : size / 2 % (sizeof OPTIONS / sizeof *OPTIONS)];
    const surro_value *options = NULL;
    surro_table table;
    require(surro_from_json(ctx, pool, json, strlen(json), &options) == SURRO_OK);
    if (surro_table_read(ctx, pool, file_with(data, size), options, &table) != SURRO_OK) return 0;
    if (table.matrix.names && table.matrix.columns && table.matrix.rows)
        read_back(ctx, pool, &table.matrix);
    return 0;
}
