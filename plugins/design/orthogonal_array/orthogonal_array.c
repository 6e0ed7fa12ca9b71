/* Orthogonal arrays (Schöbi et al., section 5.5), by the construction of Rao and
 * Hamming. The n = q^t points are the vectors of GF(q)^t, each input is a direction in that space,
 * and a level is their inner product. With strength s, any s of the directions are independent. */
#include "designs/cloud.h"
#include "designs/refusals.h"
#include "field.h"

/* The points of a conic, with its nucleus if q is even: no three are in line (Bush). */
static size_t oval_size(size_t q)
{
    return q % 2 ? q + 1 : q + 2;
}

static size_t most_inputs(size_t strength, size_t q, size_t t, size_t n)
{
    if (strength == 2) return (n - 1) / (q - 1);
    return t < 3 ? 0 : oval_size(q) << (t - 3);
}

/* The most levels that the size allows. Centred points would repeat with t above d. */
static surro_status choose_levels(surro_context *ctx, const surro_value *options,
                                  const surro_matrix *points, size_t *levels)
{
    const size_t given = surro_get_size(options, "levels", 0), d = points->columns;
    const size_t strength = surro_get_size(options, "strength", 2);
    if (d < strength && strength > 2)
        return SURRO_FAIL(ctx, SURRO_INVALID, "strength 3 needs three inputs that vary, not %zu",
                          d);
    const size_t most_t = surro_boolean(surro_get(options, "centred")) ? d : SIZE_MAX;
    if (given && !is_prime_power(given))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'levels' must be a prime or a power of one, such as 2, 3, 4, 5, 7, 8 "
                          "or 9, not %zu",
                          given);
    sizes nearest = {.wanted = (double)points->rows};
    *levels = 0;
    for (size_t q = 2; q * q <= (size_t)LARGEST_DESIGN; q++) {
        if (given ? q != given : !is_prime_power(q)) continue;
        for (size_t t = 2, n = q * q; t <= most_t && n <= (size_t)LARGEST_DESIGN; t++, n *= q) {
            if (most_inputs(strength, q, t, n) < d) continue;
            if (n == points->rows) *levels = q;
            offer_size(&nearest, (double)n);
        }
    }
    return *levels ? SURRO_OK : refuse_size(ctx, &nearest, d);
}

/* The axes come first, so that the points differ. Then come the other vectors whose highest digit
 * is 1, from the last down: those mix the most axes. */
static void list_directions(size_t q, size_t n, size_t *directions, size_t d)
{
    size_t count = 0;
    for (size_t axis = 1; axis < n && count < d; axis *= q) directions[count++] = axis;
    for (size_t axis = n / q; count < d; axis /= q)
        for (size_t rest = axis - 1; rest > 0 && count < d; rest--)
            directions[count++] = axis + rest;
}

/* For strength 3: a point of the oval in the first three digits, and 0 or 1 in each further one. */
static size_t cap_direction(const field *gf, size_t point, size_t bits)
{
    const size_t q = gf->order;
    size_t direction = point < q    ? 1 + q * (point + q * field_dot(gf, point, point))
                       : point == q ? q * q
                                    : q;
    for (size_t place = q * q * q; bits; bits /= 2, place *= q) direction += bits % 2 * place;
    return direction;
}

/* A basis of the space comes first, so that the points differ. */
static void list_cap(const field *gf, size_t n, size_t *directions, size_t d)
{
    const size_t q = gf->order, oval = oval_size(q);
    size_t count = 0, patterns = 1;
    for (size_t size = q * q * q; size < n; size *= q) patterns *= 2;
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < oval * patterns && count < d; i++) {
            const size_t point = i % oval, bits = i / oval;
            const bool is_basis = bits ? point == 0 && (bits & (bits - 1)) == 0 : point < 3;
            if (is_basis == (pass == 0)) directions[count++] = cap_direction(gf, point, bits);
        }
}

/* The points of a level take one of its n / q strata each, at random, so that the
 * array is a Latin hypercube too. */
static surro_status fill_input(surro_context *ctx, surro_design *design, const field *gf,
                               size_t direction, const surro_matrix *column)
{
    SURRO_SCRATCH(scratch);
    const size_t n = column->rows, q = gf->order, share = n / q;
    const bool centred = surro_boolean(surro_get(design->base.options, "centred"));
    size_t *relabelled = SURRO_NEW(scratch, size_t, q), *used = SURRO_NEW(scratch, size_t, q);
    size_t *order = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_random_permutation(&design->random, relabelled, q);
    surro_random_permutation(&design->random, order, n);
    for (size_t i = 0; i < n; i++) {
        const size_t level = relabelled[field_dot(gf, order[i], direction)];
        const double stratum = (double)used[level]++ + surro_random_uniform(&design->random);
        const double within = centred ? 0.5 : stratum / (double)share;
        column->values[order[i]] = ((double)level + within) / (double)q;
    }
    return surro_check_cancelled(ctx);
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    cloud array;
    field gf;
    size_t levels = 0;
    SURRO_TRY(require_new_design(ctx, design));
    SURRO_TRY(gather_cloud(ctx, design, unit, &array));
    SURRO_TRY(choose_levels(ctx, design->base.options, &array.added, &levels));
    SURRO_TRY(make_field(ctx, design->base.pool, levels, &gf));
    size_t *directions = SURRO_NEW(design->base.pool, size_t, array.added.columns);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    if (surro_get_size(design->base.options, "strength", 2) == 3)
        list_cap(&gf, unit->rows, directions, array.added.columns);
    else list_directions(gf.order, unit->rows, directions, array.added.columns);
    for (size_t k = 0; k < array.added.columns; k++) {
        const surro_matrix column = surro_columns_view(&array.added, k, 1);
        SURRO_TRY(fill_input(ctx, design, &gf, directions[k], &column));
    }
    scatter_cloud(&array, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"levels", SURRO_OPTION_INTEGER, NULL, "[2, 30000]",
     "of each input, a prime power; the most that n allows"},
    {"strength", SURRO_OPTION_INTEGER, "2", "[2, 3]",
     "any this many inputs have each combination of levels equally often"},
    {"centred", SURRO_OPTION_BOOLEAN, "false", NULL, "puts each point in the middle of its levels"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "orthogonal_array",
     "any two or three inputs have each combination of levels equally often", options,
     .design = &table, .examples = "[{}, {\"levels\": 4, \"centred\": true}, {\"strength\": 3}]"},
};

SURRO_PLUGIN(methods);
