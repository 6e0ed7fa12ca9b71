#include <surro/plugin/runs.h>

/* Whether no run differs from the base point in both inputs. The base is (u, v). */
static bool form_a_cross(const double *a, const double *b, size_t n, double u, double v)
{
    for (size_t i = 0; i < n; i++)
        if (a[i] != u && b[i] != v) return false;
    return true;
}

/* Any run lies on one arm of a cross, and the first that differs from it in both on the other. */
static bool are_never_varied_together(const double *a, const double *b, size_t n)
{
    size_t other = 1;
    while (other < n && (a[other] == a[0] || b[other] == b[0])) other++;
    return other == n || form_a_cross(a, b, n, a[0], b[other]) ||
           form_a_cross(a, b, n, a[other], b[0]);
}

bool surro_is_one_at_a_time(const surro_matrix *x)
{
    for (size_t k = 0; k < x->columns; k++)
        for (size_t j = 0; j < k; j++)
            if (!are_never_varied_together(surro_column(x, j), surro_column(x, k), x->rows))
                return false;
    return x->columns > 1;
}
