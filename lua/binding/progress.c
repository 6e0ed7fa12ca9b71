#include "progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY 0.5
#define REDRAW_DELAY 0.1
#define ERASE_LINE "\r\033[K"

enum { BAR_WIDTH = 20, USUAL_COLUMNS = 80 };

double seconds_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int terminal_columns(void)
{
    struct winsize size;
    const char *type = getenv("TERM");
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || (type && strcmp(type, "dumb") == 0))
        return 0;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp()) return 0;
    return size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

static void write_duration(double time, const char *word, char *text, size_t size)
{
    const long seconds = lround(fmin(fmax(time, 1), 1e9)), minutes = (seconds + 30) / 60;
    if (seconds < 100) (void)snprintf(text, size, "%ld s %s", seconds, word);
    else if (minutes < 100) (void)snprintf(text, size, "%ld min %s", minutes, word);
    else (void)snprintf(text, size, "%ld h %02ld min %s", minutes / 60, minutes % 60, word);
}

/* The time left, at the pace up to the last step and counting down since; or else the time so far.
 */
static void write_time(const progress_bar *bar, size_t total, char *text, size_t size)
{
    const size_t steps = bar->done - bar->first_done;
    if (steps == 0 || bar->done >= total) {
        write_duration(seconds_now() - bar->started, "so far", text, size);
        return;
    }
    const double pace = (bar->advanced - bar->task_started) / (double)steps;
    write_duration(pace * (double)(total - bar->done) - (seconds_now() - bar->advanced), "left",
                   text, size);
}

static void draw(progress_bar *bar, size_t total, const char *remark)
{
    const int columns = terminal_columns();
    if (columns == 0) return;
    char cells[BAR_WIDTH + 1] = "", count[80] = "", time[64] = "", line[256] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        cells[i] = (i + 1) * total <= bar->done * BAR_WIDTH ? '#' : '-';
    if (total) (void)snprintf(count, sizeof count, " [%s] %zu of %zu", cells, bar->done, total);
    write_time(bar, total, time, sizeof time);
    (void)snprintf(line, sizeof line, "%s%s, %s%s%.60s", bar->task, count, time, remark ? ", " : "",
                   remark ? remark : "");
    (void)fprintf(stderr, ERASE_LINE "%.*s", columns - 1, line);
    bar->is_drawn = true;
}

void show_progress(progress_bar *bar, const char *task, size_t done, size_t total,
                   const char *remark)
{
    const double time = seconds_now();
    if (!bar->is_started) *bar = (progress_bar){.is_started = true, .started = time};
    if (strncmp(task, bar->task, sizeof bar->task - 1) != 0 || done < bar->done) {
        (void)snprintf(bar->task, sizeof bar->task, "%s", task);
        bar->first_done = bar->done = done;
        bar->task_started = time;
    }
    if (done > bar->done) bar->done = done, bar->advanced = time;
    if (time < bar->started + FIRST_DELAY || time < bar->drawn + REDRAW_DELAY) return;
    bar->drawn = time;
    draw(bar, total, remark);
}

void hide_progress(progress_bar *bar)
{
    if (bar->is_drawn) (void)fputs(ERASE_LINE, stderr);
    bar->is_drawn = false;
}

void end_progress(progress_bar *bar)
{
    hide_progress(bar);
    *bar = (progress_bar){0};
}
