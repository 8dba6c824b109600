#include "console.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    EXIT_BAD_INPUT = 1,
    EXIT_BAD_USAGE = 2,
    EXIT_NO_ANSWER = 3,
    EXIT_INTERRUPTED = 130,
    BAR_WIDTH = 24,
    MESSAGE_TEXT = 8192
};

dsge_log_t *messages;
static size_t warnings_printed;
static bool error_printed, bar_is_shown;
static char said[2 * MESSAGE_TEXT];
static volatile sig_atomic_t interrupted;

static void erase_bar(void)
{
    if (bar_is_shown) {
        fputs("\r\033[K", stderr);
        bar_is_shown = false;
    }
}

void print_warnings(void)
{
    erase_bar();
    for (; warnings_printed < dsge_log_warning_count(messages); warnings_printed++) {
        fprintf(stderr, "dsgekit: warning: %s\n", dsge_log_warning(messages, warnings_printed));
    }
}

DK_PRINTF(2, 0) static void say(const char *kind, const char *format, va_list arguments)
{
    char text[MESSAGE_TEXT];
    dk_vformat(text, sizeof text, format, arguments);
    print_warnings();
    fprintf(stderr, "dsgekit: %s: %s\n", kind, text);
    const size_t used = strlen(said);
    dk_format(said + used, sizeof said - used, "%s: %s\n", kind, text);
}

const char *remarks(void)
{
    return said;
}

void print_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("warning", format, arguments);
    va_end(arguments);
}

void print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("error", format, arguments);
    va_end(arguments);
    error_printed = true;
}

void print_library_error(void)
{
    if (!error_printed) {
        print_error("%s", dsge_log_error(messages));
    }
}

int conclude(dsge_status_t status)
{
    print_warnings();
    if (status == DSGE_OK) {
        return 0;
    }
    print_library_error();
    if (status == DSGE_CANCELLED) {
        return EXIT_INTERRUPTED;
    }
    if (dsge_status_is_numerical(status)) {
        return EXIT_NO_ANSWER;
    }
    return status == DSGE_ERROR_OPTION ? EXIT_BAD_USAGE : EXIT_BAD_INPUT;
}

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void draw_bar(const char *stage, double done, double total, double seconds_left)
{
    fprintf(stderr, "\r\033[K%.30s ", stage);
    if (total > 0) {
        fputc('[', stderr);
        for (int i = 0; i < BAR_WIDTH; i++) {
            fputc(i < BAR_WIDTH * done / total ? '#' : '-', stderr);
        }
        fprintf(stderr, "] %3.0f%%", 100 * done / total);
    } else {
        fprintf(stderr, "%.0f", done);
    }
    if (seconds_left >= 0 && seconds_left < 1e7) {
        const long left = (long)seconds_left;
        fprintf(stderr, "  %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    bar_is_shown = true;
}

int show_progress(void *user, const char *stage, double done, double total)
{
    static char current[64];
    static double began, done_at_first, drawn;
    (void)user;
    const double now = seconds_now();
    if (drawn == 0) {
        /* Only calls that report progress can stop cleanly. A second Ctrl-C ends the process. */
        const struct sigaction action = {.sa_handler = note_interrupt,
                                         .sa_flags = (int)SA_RESETHAND};
        sigaction(SIGINT, &action, NULL);
        drawn = now + 0.5;
    }
    if (strncmp(stage, current, sizeof current - 1) != 0 || done < done_at_first) {
        dk_format(current, sizeof current, "%s", stage);
        began = now;
        done_at_first = done;
    }
    if (now > drawn + 0.2 && isatty(STDERR_FILENO)) {
        const bool can_tell = total > 0 && done > done_at_first;
        print_warnings();
        draw_bar(stage, done, total,
                 can_tell ? (now - began) * (total - done) / (done - done_at_first) : -1);
        drawn = now;
    }
    return interrupted;
}
