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

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* 0 unless standard error is a terminal that can erase a line and is ours to write on. */
static int terminal_columns(void)
{
    struct winsize size;
    const char *type = getenv("TERM");
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || (type && strcmp(type, "dumb") == 0))
        return 0;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp()) return 0;
    return size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

/* At the pace up to the last step, counting down since. */
static void write_time_left(const progress_bar *bar, size_t total, char *text, size_t size)
{
    if (bar->done <= bar->first_done) return;
    const double pace = (bar->advanced - bar->started) / (double)(bar->done - bar->first_done);
    const double rest = pace * (double)(total - bar->done) - (now() - bar->advanced);
    const long seconds = lround(fmin(fmax(rest, 1), 1e9)), minutes = (seconds + 30) / 60;
    if (seconds < 100) (void)snprintf(text, size, ", %ld s left", seconds);
    else if (minutes < 100) (void)snprintf(text, size, ", %ld min left", minutes);
    else (void)snprintf(text, size, ", %ld h %02ld min left", minutes / 60, minutes % 60);
}

static void draw(progress_bar *bar, const char *task, size_t total, const char *remark)
{
    const int columns = terminal_columns();
    if (columns == 0) return;
    char cells[BAR_WIDTH + 1] = "", left[64] = "", line[256] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        cells[i] = (i + 1) * total <= bar->done * BAR_WIDTH ? '#' : '-';
    write_time_left(bar, total, left, sizeof left);
    (void)snprintf(line, sizeof line, "%s [%s] %zu of %zu%s%s%s", task, cells, bar->done, total,
                   left, remark ? ", " : "", remark ? remark : "");
    (void)fprintf(stderr, ERASE_LINE "%.*s", columns - 1, line);
    bar->is_drawn = true;
}

void show_progress(progress_bar *bar, const char *task, size_t done, size_t total,
                   const char *remark)
{
    const double time = now();
    if (!bar->is_started || done < bar->done)
        *bar = (progress_bar){true, bar->is_drawn, done, done, time, time, 0};
    if (done > bar->done) bar->done = done, bar->advanced = time;
    if (done >= total) end_progress(bar);
    if (done >= total || time < bar->started + FIRST_DELAY || time < bar->drawn + REDRAW_DELAY)
        return;
    bar->drawn = time;
    draw(bar, task, total, remark);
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
