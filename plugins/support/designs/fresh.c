#include "designs/fresh.h"

#include "designs/cloud.h"

#include <math.h>
#include <stdlib.h>

typedef struct entry {
    double key; /* the first coordinate that varies */
    size_t row;
} entry;

typedef struct lookup {
    const surro_matrix *points;
    const size_t *inputs;
    size_t input_count;
    entry *sorted;
} lookup;

static int by_key(const void *a, const void *b)
{
    const double key_a = ((const entry *)a)->key, key_b = ((const entry *)b)->key;
    return (key_a > key_b) - (key_a < key_b);
}

static surro_status sort_existing(surro_context *ctx, const surro_design *design, lookup *known)
{
    const surro_matrix *points = known->points = &design->existing;
    known->inputs = varying_inputs(design->base.pool, design->inputs, &known->input_count);
    known->sorted = SURRO_NEW(design->base.pool, entry, points->rows);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    if (known->input_count == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "every input is fixed");
    for (size_t i = 0; i < points->rows; i++)
        known->sorted[i] = (entry){surro_column(points, known->inputs[0])[i], i};
    qsort(known->sorted, points->rows, sizeof(entry), by_key);
    return SURRO_OK;
}

static bool is_same(const lookup *known, size_t known_row, const surro_matrix *block, size_t row)
{
    for (size_t j = 0; j < known->input_count; j++) {
        const size_t k = known->inputs[j];
        const double step = surro_column(known->points, k)[known_row] - surro_column(block, k)[row];
        if (fabs(step) > SAME_COORDINATE) return false;
    }
    return true;
}

static bool is_known(const lookup *known, const surro_matrix *block, size_t row)
{
    const double key = surro_column(block, known->inputs[0])[row];
    const size_t count = known->points->rows;
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (known->sorted[middle].key < key - SAME_COORDINATE) low = middle + 1;
        else high = middle;
    }
    for (; low < count && known->sorted[low].key <= key + SAME_COORDINATE; low++)
        if (is_same(known, known->sorted[low].row, block, row)) return true;
    return false;
}

surro_status draw_fresh(surro_context *ctx, surro_design *design, point_stream *stream,
                        const surro_matrix *unit)
{
    if (design->existing.rows == 0) return stream(ctx, design, 0, unit);
    lookup known;
    SURRO_TRY(sort_existing(ctx, design, &known));
    for (size_t kept = 0, taken = 0; kept < unit->rows;) {
        const surro_matrix block = surro_rows_view(unit, kept, unit->rows - kept);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(stream(ctx, design, taken, &block));
        for (size_t i = 0; i < block.rows; i++)
            if (!is_known(&known, &block, i)) copy_point(unit, kept++, &block, i);
        taken += block.rows;
    }
    return SURRO_OK;
}
