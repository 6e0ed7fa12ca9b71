#include "any_order.h"

static const char exponent_code[] =
    "/* -log of a Matern correlation: polynomials in Newton's form, on $parts pieces an octave of "
    "h. */\n"
    "static double @(double h)\n"
    "{\n"
    "    const double lowest = $lowest;\n"
    "    if (h < lowest) return -log1p(-$drop * pow(h / lowest, $power));\n"
    "    int octave = 0;\n"
    "    const double place = $parts * (2 * frexp(fmin(h, $highest) / lowest, &octave) - 1);\n"
    "    const int part = (int)place, piece = $parts * (octave - 1) + part;\n"
    "    const double *differences = &$pieces[$count * piece];\n"
    "    double value = 0;\n"
    "    for (int i = $count - 1; i >= 0; i--)\n"
    "        value = differences[i] + value * (place - part - $nodes[i]);\n"
    "    return fmax(value, 0.0);\n"
    "}\n";

const char *write_matern_exponent(surro_source *source, const matern_profile *profile)
{
    return SURRO_DEFINE(
        source, "matern_exponent", exponent_code, surro_c_size("parts", 1 << PIECE_BITS),
        surro_c_number("lowest", LOWEST), surro_c_number("highest", HIGHEST),
        surro_c_number("drop", profile->drop), surro_c_number("power", profile->power),
        surro_c_size("count", NODES), surro_c_doubles("nodes", profile->nodes, NODES),
        surro_c_doubles("pieces", (const double *)profile->exponents, (size_t)PIECES * NODES));
}
