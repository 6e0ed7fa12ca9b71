#include "power_map.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

#define LEAST_CURVE 1e-100 /* the formulas divide by a and by the curve */
#define FARTHEST_POLE 100.0
/* One run near zero must not stretch the output's map without end. */
#define FARTHEST_OUTPUT_POLE 9.0
/* An input's map is straight where 1 + a u is under this share of its least in the range. */
#define KNEE (1.0 / 30)

static double away_from_zero(double number)
{
    return copysign(fmax(fabs(number), LEAST_CURVE), number);
}

double identity_curve(const power_map *map)
{
    return away_from_zero(tanh(map->pole));
}

static bool has_one_sign(const power_map *map)
{
    return map->low > 0 || map->high < 0;
}

static double pole_at_zero(const power_map *map)
{
    return log(map->high / map->low) / 2;
}

static double pole_within(const power_map *map, double limit)
{
    return fmin(fmax(pole_at_zero(map), -limit), limit);
}

bool is_box_cox(const power_map *map)
{
    return has_one_sign(map) && map->pole == pole_at_zero(map);
}

static power_map over_range(const double *x, size_t n)
{
    power_map map = {.low = INFINITY, .high = -INFINITY, .scale = 1};
    for (size_t i = 0; i < n; i++) map.low = fmin(map.low, x[i]), map.high = fmax(map.high, x[i]);
    return map;
}

/* Whether most runs lie in the decades near zero, as a logarithmic distribution's do. */
static bool spans_decades(const power_map *range, const double *x, size_t n)
{
    if (!has_one_sign(range) || fabs(pole_at_zero(range)) < 1) return false;
    const double near = fmin(fabs(range->low), fabs(range->high)),
                 far = fmax(fabs(range->low), fabs(range->high)),
                 middle = (sqrt(near) * sqrt(far) + (near + far) / 2) / 2;
    size_t below = 0;
    for (size_t i = 0; i < n; i++) below += fabs(x[i]) < middle;
    return 3 * below > 2 * n;
}

/* New points fall a little beyond the runs, and must not meet a pole there. So an end moves out by
 * a typical gap, or to the end of the distribution if that is near; but not across zero. */
static double widened(double end, double gap, double bound)
{
    const double gaps = (bound - end) / gap, moved = gaps > 0 && gaps < 6 ? bound : end + gap;
    return end == 0 || (moved > 0) != (end > 0) ? 0 : moved;
}

power_map map_of_input(size_t input, const surro_distribution *law, const double *x, size_t n)
{
    power_map map = over_range(x, n);
    const bool is_logarithmic =
        (law->is_logarithmic && has_one_sign(&map)) || spans_decades(&map, x, n);
    const double gap = (map.high - map.low) / (double)n;
    map.input = input;
    if (is_logarithmic) {
        const double ratio = exp(2 * pole_at_zero(&map) / (double)n);
        map.low /= ratio, map.high *= ratio;
    } else {
        const bool is_assumed = surro_boolean(surro_get(law->base.options, "assumed"));
        map.low = widened(map.low, -gap, is_assumed ? map.low : law->lower);
        map.high = widened(map.high, gap, is_assumed ? map.high : law->upper);
    }
    if (has_one_sign(&map)) map.pole = pole_within(&map, FARTHEST_POLE);
    else map.pole = map.low == 0 ? 0.5 : map.high == 0 ? -0.5 : 0;
    map.curve = identity_curve(&map) * (is_logarithmic ? 0 : has_one_sign(&map) ? 0.5 : 1);
    return map;
}

power_map map_of_output(const double *y, size_t n)
{
    power_map map = over_range(y, n);
    if (has_one_sign(&map)) map.pole = pole_within(&map, FARTHEST_OUTPUT_POLE);
    map.curve = identity_curve(&map) / 2;
    return map;
}

bool map_by_logarithm(size_t input, const double *x, size_t n, power_map *map)
{
    *map = over_range(x, n);
    if (!has_one_sign(map)) return false;
    map->input = input;
    map->pole = pole_within(map, FARTHEST_POLE);
    const double middle = copysign(sqrt(fabs(map->low)) * sqrt(fabs(map->high)), map->low);
    double z = 0, slope = 0;
    apply_map(map, &middle, 1, &z, &slope);
    map->centre = z, map->scale = slope;
    return true;
}

/* What is the same at all points. 1 + a u runs from `first` to `last` over the range. */
typedef struct map_terms {
    double a, c, low, high, width, first, last;
} map_terms;

static map_terms terms_of(const power_map *map)
{
    const double a = identity_curve(map), pole = map->pole;
    const bool is_strong = fabs(a) > 0.5; /* 1 - |a| would then lose digits */
    return (map_terms){a,
                       away_from_zero(map->curve),
                       map->low,
                       map->high,
                       map->high - map->low,
                       is_strong ? 2 / (1 + exp(2 * pole)) : 1 - a,
                       is_strong ? 2 / (1 + exp(-2 * pole)) : 1 + a};
}

static double unit_of(const map_terms *m, double x)
{
    return ((x - m->low) - (m->high - x)) / m->width;
}

static double base_of(const map_terms *m, double x)
{
    return (m->first * (m->high - x) + m->last * (x - m->low)) / m->width;
}

static double t_of(const map_terms *m, double x)
{
    const double base = base_of(m, x);
    return (base < 0.5 ? log(base) : log1p(m->a * unit_of(m, x))) / m->a;
}

static double on_ramp(const map_terms *m, double x)
{
    return fmin(fmax(unit_of(m, x), -1), 1);
}

mapped_runs mapped_runs_new(surro_pool *pool, const power_map *map, const double *x, size_t n)
{
    const map_terms m = terms_of(map);
    const mapped_runs runs = {n, x, surro_doubles(pool, n, 1), surro_doubles(pool, n, 1),
                              surro_doubles(pool, n, 1)};
    for (size_t i = 0; runs.t && i < n; i++)
        runs.t[i] = map->is_step ? on_ramp(&m, x[i]) : t_of(&m, x[i]);
    return runs;
}

/* dz/dc, by its series where the difference would cancel. */
static double curve_slope(double c, double t, double z)
{
    return fabs(c * t) < 1e-5 ? t * t * (0.5 + c * t / 3) : (t * (1 + c * z) - z) / c;
}

void standardise(power_map *map, mapped_runs *runs)
{
    const size_t n = runs->count;
    const double c = away_from_zero(map->curve);
    double *z = runs->z, *slopes = runs->by_curve, sum = 0, slope_sum = 0;
    for (size_t i = 0; i < n; i++) {
        const double t = runs->t[i];
        sum += z[i] = map->is_step ? t : expm1(c * t) / c;
        slope_sum += slopes[i] = map->is_step ? 0 : curve_slope(c, t, z[i]);
    }
    map->centre = sum / (double)n;
    for (size_t i = 0; i < n; i++) z[i] -= map->centre;
    const double sd = sqrt(surro_dot(z, z, n) / (double)n);
    map->scale = sd > 0 ? sd : 1; /* an input may be constant over a part of the runs */
    const double rate = 1 / map->scale, mean_slope = slope_sum / (double)n;
    surro_scale(rate, z, n);
    const double along = surro_dot(z, slopes, n) / (double)n;
    for (size_t i = 0; i < n; i++) slopes[i] = (slopes[i] - mean_slope - z[i] * along) * rate;
    runs->scale_slope = along * rate;
}

/* The x between which an input's map is curved: from its knee to a range beyond its other end,
 * or much further if it is a logarithm. */
static void curved_part(const map_terms *m, double *from, double *to)
{
    const double to_knee = fmin(m->first, m->last) * (1 - KNEE) / (2 * fabs(m->a));
    const double far = fabs(m->c) > LEAST_CURVE ? 1 : 1e6;
    *from = m->low - m->width * (m->a > 0 ? fmin(to_knee, far) : far);
    *to = m->high + m->width * (m->a < 0 ? fmin(to_knee, far) : far);
}

void apply_map(const power_map *map, const double *x, size_t n, double *z, double *slopes)
{
    const map_terms m = terms_of(map);
    double from = 0, to = 0;
    curved_part(&m, &from, &to);
    for (size_t i = 0; i < n; i++) {
        double value = on_ramp(&m, x[i]), slope = fabs(value) < 1 ? 2 / m.width : 0;
        if (!map->is_step) {
            const double held = fmin(fmax(x[i], from), to);
            value = expm1(m.c * t_of(&m, held)) / m.c;
            slope = (1 + m.c * value) / base_of(&m, held) * 2 / m.width;
            value += slope * (x[i] - held);
        }
        z[i] = (value - map->centre) / map->scale;
        if (slopes) slopes[i] = slope / map->scale;
    }
}

/* Half of the runs' mapped range beyond it, or halfway to the pole at -1 / curve. Towards zero, a
 * map that is nearly a logarithm flattens by itself, and so keeps the output's sign. */
inverse_map inverse_of(const power_map *map)
{
    const map_terms m = terms_of(map);
    const double low = expm1(m.c * t_of(&m, m.low)) / m.c,
                 high = expm1(m.c * t_of(&m, m.high)) / m.c;
    const double margin = (high - low) / 2, pole = -1 / m.c;
    const double to_zero = is_box_cox(map) && m.c / m.a < 0.5 ? 20 * margin : margin;
    const double lowest = low - (m.a > 0 ? to_zero : margin),
                 highest = high + (m.a < 0 ? to_zero : margin);
    return (inverse_map){*map, m.a, m.c, m.c > 0 ? fmax(lowest, (low + pole) / 2) : lowest,
                         m.c < 0 ? fmin(highest, (high + pole) / 2) : highest};
}

double unmap(const inverse_map *inverse, double z, double *slope)
{
    const power_map *map = &inverse->map;
    const double a = inverse->a, c = inverse->c;
    const double half = (map->high - map->low) / 2, raw = map->centre + map->scale * z;
    const double held = fmin(fmax(raw, inverse->lowest), inverse->highest);
    const double u = expm1(a * log1p(c * held) / c) / a, rate = half * (1 + a * u) / (1 + c * held);
    if (slope) *slope = rate * map->scale;
    return map->low + half * (1 + u) + rate * (raw - held);
}

void map_to_numbers(const power_map *map, double *numbers)
{
    const double all[MAP_NUMBERS] = {(double)map->input + 1,
                                     map->is_step,
                                     map->low,
                                     map->high,
                                     map->pole,
                                     map->curve,
                                     map->centre,
                                     map->scale};
    memcpy(numbers, all, sizeof all);
}

bool map_from_numbers(const double *numbers, size_t inputs, power_map *map)
{
    if (!(numbers[0] >= 1 && numbers[0] <= (double)inputs)) return false;
    *map = (power_map){(size_t)numbers[0] - 1,
                       numbers[1] != 0,
                       numbers[2],
                       numbers[3],
                       numbers[4],
                       numbers[5],
                       numbers[6],
                       numbers[7]};
    return map->low < map->high && fabs(map->pole) <= FARTHEST_POLE && map->scale > 0;
}

static const char step_code[] =
    "static double @(double x)\n"
    "{\n"
    "    return (fmin(fmax((x - $low - ($high - x)) / $width, -1), 1) - $centre) / $scale;\n"
    "}\n";

static const char map_code[] =
    "/* A power of an input, standardised, which goes on straight far from the runs. */\n"
    "static double @(double x)\n"
    "{\n"
    "    const double a = $a, c = $c, width = $width;\n"
    "    const double held = fmin(fmax(x, $from), $to), up = held - $low, down = $high - held;\n"
    "    const double base = ($first * down + $last * up) / width;\n"
    "    const double t = (base < 0.5 ? log(base) : log1p(a * ((up - down) / width))) / a;\n"
    "    const double z = expm1(c * t) / c;\n"
    "    return (z + (1 + c * z) / base * 2 / width * (x - held) - $centre) / $scale;\n"
    "}\n";

const char *write_map(surro_source *source, const power_map *map)
{
    const map_terms m = terms_of(map);
    double from = 0, to = 0;
    curved_part(&m, &from, &to);
    return SURRO_DEFINE(
        source, "map", map->is_step ? step_code : map_code, surro_c_number("a", m.a),
        surro_c_number("c", m.c), surro_c_number("low", m.low), surro_c_number("high", m.high),
        surro_c_number("width", m.width), surro_c_number("from", from), surro_c_number("to", to),
        surro_c_number("first", m.first), surro_c_number("last", m.last),
        surro_c_number("centre", map->centre), surro_c_number("scale", map->scale));
}

static const char inverse_code[] =
    "/* From the fitted scale back to the output's own. */\n"
    "static double @(double z)\n"
    "{\n"
    "    const double a = $a, c = $c, raw = $centre + $scale * z;\n"
    "    const double held = fmin(fmax(raw, $lowest), $highest);\n"
    "    const double u = expm1(a * log1p(c * held) / c) / a;\n"
    "    return $low + $half * (1 + u) + $half * (1 + a * u) / (1 + c * held) * (raw - held);\n"
    "}\n";

const char *write_inverse(surro_source *source, const inverse_map *inverse)
{
    const power_map *map = &inverse->map;
    const map_terms m = terms_of(map);
    return SURRO_DEFINE(
        source, "unmap", inverse_code, surro_c_number("a", m.a), surro_c_number("c", m.c),
        surro_c_number("centre", map->centre), surro_c_number("scale", map->scale),
        surro_c_number("lowest", inverse->lowest), surro_c_number("highest", inverse->highest),
        surro_c_number("low", m.low), surro_c_number("half", m.width / 2));
}
