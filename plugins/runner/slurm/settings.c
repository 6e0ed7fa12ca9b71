/* The user's options for sbatch, and the cluster's limits. */
#include "slurm.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Splits in place as a shell would, with quotes and backslashes but no expansion. */
static surro_status split_words(surro_context *ctx, char *text, submitter *submit)
{
    for (char *from = text; *from;) {
        if (isspace((unsigned char)*from)) {
            from++;
            continue;
        }
        char *to = from, quote = 0;
        submit->words[submit->word_count++] = to;
        for (; *from && (quote || !isspace((unsigned char)*from)); from++) {
            if (*from == quote) quote = 0;
            else if (!quote && (*from == '\'' || *from == '"')) quote = *from;
            else if (!quote && *from == '\\' && from[1]) *to++ = *++from;
            else *to++ = *from;
        }
        if (quote) return SURRO_FAIL(ctx, SURRO_INVALID, "options: a %c is not closed", quote);
        if (*from) from++;
        *to = '\0';
    }
    return SURRO_OK;
}

static bool is_option(const char *word, const char *name, char letter)
{
    const size_t length = strlen(name);
    if (letter && word[0] == '-' && word[1] == letter) return true;
    return strncmp(word, name, length) == 0 && (!word[length] || word[length] == '=');
}

static surro_status check_word(surro_context *ctx, const cluster *slurm, const char *word)
{
    static const struct {
        const char *name;
        char letter;
    } reserved[] = {{"--array", 'a'}, {"--job-name", 'J'}, {"--chdir", 'D'}, {"--output", 'o'},
                    {"--error", 'e'}, {"--input", 'i'},    {"--wait", 'W'},  {"--quiet", 'Q'},
                    {"--wrap", 0},    {"--test-only", 0}};
    for (size_t i = 0; i < sizeof reserved / sizeof *reserved; i++)
        if (is_option(word, reserved[i].name, reserved[i].letter))
            return SURRO_FAIL(ctx, SURRO_INVALID, "options: %s must be left to the runner",
                              reserved[i].name);
    if (is_option(word, "--clusters", 'M') || is_option(word, "--cluster", 0))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "options: name the cluster in SLURM_CLUSTERS, which squeue reads too");
    if (slurm->cap && is_option(word, "--dependency", 'd'))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "options: --dependency cannot go with 'jobs', which uses it");
    return SURRO_OK;
}

surro_status read_sbatch_options(surro_context *ctx, cluster *slurm, const surro_value *options)
{
    static const char *const flags[][2] = {
        {"partition", "partition"}, {"time", "time"}, {"memory", "mem"}, {"account", "account"}};
    enum { FLAGS = sizeof flags / sizeof *flags };
    const char *others = surro_text(surro_get(options, "options"));
    const char *elsewhere = getenv("SBATCH_CLUSTERS");
    if (elsewhere && *elsewhere)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "set SLURM_CLUSTERS, which squeue reads too, and not SBATCH_CLUSTERS");
    submitter *submit = &slurm->submit;
    char *text = surro_format(slurm->pool, "%s", others ? others : "");
    submit->words = SURRO_NEW(slurm->pool, const char *, FLAGS + 2 + (others ? strlen(others) : 0));
    SURRO_TRY(surro_allocated(ctx, slurm->pool));
    submit->words[submit->word_count++] = "sbatch";
    SURRO_TRY(split_words(ctx, text, submit));
    for (size_t i = 1; i < submit->word_count; i++)
        SURRO_TRY(check_word(ctx, slurm, submit->words[i]));
    for (size_t i = 0; i < FLAGS; i++) {
        const char *value = surro_text(surro_get(options, flags[i][0]));
        if (!value) continue;
        submit->words[submit->word_count++] =
            surro_format(slurm->pool, "--%s=%s", flags[i][1], value);
    }
    const size_t cpus = surro_get_size(options, "cpus", 0);
    if (cpus)
        submit->words[submit->word_count++] =
            surro_format(slurm->pool, "--cpus-per-task=%zu", cpus);
    return surro_allocated(ctx, slurm->pool);
}

/* The number after "name =", if it is there and is less than `most`. */
static size_t limit_by(const char *configuration, const char *name, size_t most)
{
    const char *found = strcasestr(configuration, name);
    if (!found) return most;
    found += strlen(name);
    found += strspn(found, " =");
    const size_t limit = isdigit((unsigned char)*found) ? strtoul(found, NULL, 10) : most;
    return limit < most ? limit : most;
}

surro_status read_array_limit(surro_context *ctx, size_t *largest)
{
    SURRO_SCRATCH(scratch);
    command scontrol = {0};
    reply answer;
    SURRO_TRY(
        start_command(ctx, &scontrol, (const char *[]){"scontrol", "show", "config", NULL}, -1));
    while (!command_is_over(&scontrol) && surro_check_cancelled(ctx) == SURRO_OK) nap(0.005);
    SURRO_TRY(finish_command(ctx, scratch, &scontrol, &answer));
    SURRO_TRY(surro_check_cancelled(ctx));
    if (!answer.succeeded)
        return SURRO_FAIL(ctx, SURRO_IO, "'scontrol show config' failed: %s", answer.complaint);
    *largest = limit_by(answer.output, "MaxArraySize", LARGEST_ARRAY);
    *largest = limit_by(answer.output, "max_array_tasks", *largest);
    if (*largest) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "this cluster allows no job arrays (MaxArraySize)");
}
