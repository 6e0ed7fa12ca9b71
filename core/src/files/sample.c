#include "files/sample.h"

#include "files/numbers.h"

#include <string.h>

/* Wide tables need few rows to show their shape. */
enum { SAMPLED_CELLS = 1000000 };

surro_status sample_row(surro_context *ctx, surro_pool *pool, row_reader before, char decimal,
                        sampled_row *sampled)
{
    before.capacity = 0;
    *sampled = (sampled_row){before, before};
    row_reader *row = &sampled->row;
    read_row(row);
    const size_t count = row->filled && row->filled <= MOST_COLUMNS ? row->filled : 0;
    if (count == 0) return SURRO_OK;
    *row = before;
    row->cells = SURRO_NEW(pool, cell, row->capacity = count);
    sampled->is_number = SURRO_NEW(pool, bool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    read_row(row);
    for (size_t j = 0; j < count; j++) {
        const cell_type type = read_number(ctx, &row->cells[j], decimal, &(double){0});
        sampled->numbers += sampled->is_number[j] = type >= CELL_PLAIN;
        sampled->words += type == CELL_TEXT;
    }
    return SURRO_OK;
}

bool could_be_header(const sampled_row *sampled)
{
    bool has_bare_number = false, has_word_after = false;
    for (size_t j = 0; j < sampled->row.capacity; j++) {
        has_bare_number |= sampled->is_number[j] && !sampled->row.cells[j].quoted;
        has_word_after |= has_bare_number && !sampled->is_number[j];
    }
    return sampled->words > 0 && (!has_bare_number || (sampled->words > 1 && !has_word_after));
}

/* The number of cells that most rows with numbers fill; of two such, the larger. */
static size_t usual_width(const sample *taken)
{
    size_t width = 0, most = 0;
    for (const sampled_row *one = taken->rows; one < taken->rows + taken->count; one++) {
        size_t count = 0;
        for (const sampled_row *other = one; one->numbers && other < taken->rows + taken->count;
             other++)
            count += other->numbers && other->row.filled == one->row.filled;
        if (count > most || (count && count == most && one->row.filled > width))
            most = count, width = one->row.filled;
    }
    return width;
}

static bool is_all_quoted(const sampled_row *sampled)
{
    for (size_t j = 0; j < sampled->row.capacity; j++)
        if (!sampled->row.cells[j].quoted) return false;
    return true;
}

bool counts_from_zero(const surro_context *ctx, const row_reader *row)
{
    const size_t first = row->capacity && row->cells->length == 0;
    for (size_t j = first; j < row->capacity; j++) {
        double number = 0;
        if (read_number(ctx, &row->cells[j], '.', &number) != CELL_PLAIN ||
            number != (double)(j - first))
            return false;
    }
    return row->capacity > 2;
}

/* Whatever is quoted above bare cells is a name, and so are pandas' numbers above its index. */
static void take_numbers_as_names(const surro_context *ctx, sample *taken)
{
    sampled_row *first = taken->rows;
    const bool is_of_pandas = counts_from_zero(ctx, &first->row) && !first->is_number[0];
    if (taken->count < 2 || (!is_of_pandas && (!is_all_quoted(first) || is_all_quoted(first + 1))))
        return;
    for (size_t j = 0; j < first->row.capacity; j++) first->is_number[j] = false;
    first->numbers = 0;
    first->words = first->row.capacity;
}

/* It is as wide as the last row with numbers, and has no word where that has a number. */
static bool is_run(surro_context *ctx, const sampled_row *sampled, const sampled_row *last,
                   size_t width)
{
    if (!sampled->numbers || sampled->row.count < width) return false;
    for (size_t j = 0; j < sampled->row.capacity && j < last->row.capacity; j++)
        if (last->is_number[j] && !sampled->is_number[j] &&
            read_number(ctx, &sampled->row.cells[j], 0, &(double){0}) == CELL_TEXT)
            return false;
    return true;
}

static bool is_unit(const cell *from)
{
    static const char units[] =
        " - 1 m mm cm km um nm s ms us ns min h kg g t K C Pa kPa MPa GPa bar psi N kN MN Nm J "
        "kJ W kW MW kWh V mV A mA Hz kHz MHz GHz deg rad rpm dB mol l L in ft lb Ohm ";
    for (size_t i = 0; i < from->length; i++)
        if (strchr(i == 0 ? "[(<%\xB0" : "/^*", from->text[i])) return true;
    if (from->length > 2 && *from->text == '\xC2') return true; /* °C, µm */
    for (const char *unit = units; unit[1]; unit = strchr(unit + 1, ' '))
        if (strcspn(unit + 1, " ") == from->length &&
            memcmp(unit + 1, from->text, from->length) == 0)
            return true;
    return from->length == 0 || strspn(from->text, "-=_") >= from->length; /* or a rule */
}

static bool same_text(const cell *a, const cell *b)
{
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

bool could_be_units(const sampled_row *sampled, bool must_look_so)
{
    size_t units = 0, alike = 0;
    for (size_t j = 0; j < sampled->row.capacity; j++) {
        alike += same_text(&sampled->row.cells[j], sampled->row.cells);
        if (sampled->is_number[j] && !is_unit(&sampled->row.cells[j])) return false;
        units += is_unit(&sampled->row.cells[j]);
    }
    if (sampled->words == 0 || sampled->numbers)
        return sampled->words && units == sampled->row.filled;
    must_look_so |= alike == sampled->row.filled; /* a failed run says the same in each cell */
    return !must_look_so || 2 * units > sampled->row.filled;
}

/* A title, or the headings of groups of columns: it has gaps, repeats, or spaces that the next row
 * lacks. */
static bool is_less_tidy(const sampled_row *sampled, const sampled_row *next)
{
    const cell *cells = sampled->row.cells;
    bool has_spaces = false;
    for (size_t j = 0; j < sampled->row.capacity; j++) {
        if (j > 0 && (!cells[j].length || same_text(&cells[j], &cells[j - 1]))) return true;
        has_spaces |= memchr(cells[j].text, ' ', cells[j].length) != NULL;
    }
    for (const cell *at = next->row.cells; at < next->row.cells + next->row.capacity; at++)
        has_spaces &= !memchr(at->text, ' ', at->length);
    return has_spaces;
}

/* Quoted or not, R's names of rows count up, or are words. */
static bool starts_with_row_names(const sample *taken, size_t first)
{
    const sampled_row *run = &taken->rows[first];
    if (first + 1 >= taken->count || !run[0].row.capacity || !run[1].row.capacity) return false;
    const cell *one = run[0].row.cells, *two = run[1].row.cells;
    return one->quoted || !run->is_number[0] ||
           (one->length == 1 && two->length == 1 && *one->text == '1' && *two->text == '2');
}

/* Under a row of as many words, it has a number too, or says one thing twice. */
static bool is_failed_run(const sampled_row *sampled, const sampled_row *above)
{
    const row_reader *row = &sampled->row;
    return !above->numbers && above->row.filled == row->filled &&
           (sampled->numbers || (row->capacity > 1 && same_text(row->cells, row->cells + 1)));
}

/* The highest row above the runs that names them all and has only units below it. Where a title may
 * have as many words as there are columns, units must look like units. */
static void find_header(sample *taken, size_t first_run, size_t widest)
{
    const bool is_title_alike = taken->separator == BLANKS || taken->width == 1;
    for (size_t i = first_run; i-- > 0;) {
        const sampled_row *sampled = &taken->rows[i];
        const size_t names = sampled->row.filled;
        const bool lacks_first = names + 1 == taken->width &&
                                 (names > 1 || is_all_quoted(sampled)) &&
                                 starts_with_row_names(taken, first_run);
        const bool fits = lacks_first || (names >= taken->width && names <= widest);
        if (taken->header && taken->header->row.line > sampled->row.next_line) return; /* a gap */
        if (fits && could_be_header(sampled)) {
            taken->header = sampled;
            taken->has_row_names = lacks_first;
        }
        const bool is_under_title = is_title_alike || (i > 0 && is_less_tidy(sampled - 1, sampled));
        const bool may_be_run = i > 0 && is_failed_run(sampled, sampled - 1);
        if (taken->header && !may_be_run && !could_be_units(sampled, is_under_title)) return;
    }
}

static void assign_parts(surro_context *ctx, sample *taken)
{
    const sampled_row *last = NULL;
    size_t widest = 0, filled = 0, runs = 0, split = 0;
    taken->width = usual_width(taken);
    for (size_t i = 0; i < taken->count; i++)
        if (taken->rows[i].numbers && taken->rows[i].row.filled == taken->width)
            last = &taken->rows[i];
    if (!last) { /* no numbers at all */
        taken->header = taken->rows[0].words ? taken->rows : NULL;
        taken->first_run = taken->header != NULL;
        taken->width = taken->rows[0].row.filled;
        taken->splits_runs = taken->width > 1;
        return;
    }
    while (!is_run(ctx, &taken->rows[taken->first_run], last, taken->width)) taken->first_run++;
    for (const sampled_row *run = &taken->rows[taken->first_run]; run < taken->rows + taken->count;
         run++) {
        for (size_t j = 0; j < run->row.capacity; j++)
            taken->numeric_bytes += run->is_number[j] * run->row.cells[j].length;
        if (run->row.count > widest) widest = run->row.count;
        if (run->row.filled > filled && run->row.filled <= taken->rows[taken->first_run].row.count)
            filled = run->row.filled;
        taken->short_runs += run->row.count < taken->width || run->row.filled > taken->width;
        runs++, split += run->row.count > 1;
    }
    taken->splits_runs = 2 * split >= runs;
    find_header(taken, taken->first_run, widest);
    taken->width = taken->header ? taken->header->row.filled + taken->has_row_names : filled;
}

/* Only what is plainly no run is passed over: any other row is read, and so reported. */
static void keep_doubtful_rows(sample *taken)
{
    const size_t first_run = taken->first_run;
    taken->first_run = taken->header ? (size_t)(taken->header - taken->rows) + 1 : 0;
    for (; taken->first_run < first_run; taken->first_run++) {
        const sampled_row *sampled = &taken->rows[taken->first_run];
        if (taken->header ? !could_be_units(sampled, false) : sampled->words <= sampled->numbers)
            return;
    }
}

surro_status take_sample(surro_context *ctx, surro_pool *pool, const char *text, bool is_whole,
                         char separator, char decimal, sample **taken)
{
    sample *made = *taken = SURRO_NEW(pool, sample, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    row_reader reader = {.at = text, .separator = made->separator = separator, .next_line = 1};
    for (size_t cells = 0; made->count < SAMPLED_ROWS && (cells < SAMPLED_CELLS || made->count < 8);
         made->count++) {
        sampled_row *sampled = &made->rows[made->count];
        SURRO_TRY(sample_row(ctx, pool, reader, decimal, sampled));
        if (!sampled->row.filled || (!is_whole && !*sampled->row.at)) break;
        reader = sampled->row;
        cells += reader.capacity;
    }
    made->rows[made->count] = (sampled_row){.before = reader};
    take_numbers_as_names(ctx, made);
    assign_parts(ctx, made);
    keep_doubtful_rows(made);
    return SURRO_OK;
}
