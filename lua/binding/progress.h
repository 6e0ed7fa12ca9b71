/* A progress bar on standard error, if that is a terminal. */
#ifndef BINDING_PROGRESS_H
#define BINDING_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* Start from all zeros. Times are in seconds. */
typedef struct progress_bar {
    bool is_started, is_drawn;
    double started, drawn;
    /* The task in hand. */
    char task[40];
    size_t first_done, done;
    double task_started, advanced;
} progress_bar;

/* Seconds on a clock that never goes back. */
double seconds_now(void);

/* Short work draws nothing. With a `total` of 0 it shows the time so far. `remark` may be NULL. */
void show_progress(progress_bar *bar, const char *task, size_t done, size_t total,
                   const char *remark);
/* 0 unless standard error is a terminal that can erase a line and is ours to write on. */
int terminal_columns(void);
/* Makes room for other text; the next call draws the bar again. */
void hide_progress(progress_bar *bar);
void end_progress(progress_bar *bar);

#endif
