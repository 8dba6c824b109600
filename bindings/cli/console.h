/* What the command says on standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <dsgekit/dsgekit.h>

#include "base/text.h"

/* The log of every library call. */
extern dsge_log_t *messages;

/* Prints the warnings that have gathered in `messages`. */
void print_warnings(void);

/* Print a warning or an error of the command's own. */
void print_warning(const char *format, ...) DK_PRINTF(1, 2);
void print_error(const char *format, ...) DK_PRINTF(1, 2);
#define REFUSE(status, ...) (print_error(__VA_ARGS__), (status))
#define REFUSE_USAGE(...) REFUSE(DSGE_ERROR_OPTION, __VA_ARGS__)
#define REFUSE_MEMORY() REFUSE(DSGE_ERROR_MEMORY, "out of memory")

#define TRY(call)                           \
    do {                                    \
        const dsge_status_t tried = (call); \
        if (tried != DSGE_OK) {             \
            return tried;                   \
        }                                   \
    } while (0)

/* A line for each warning of the command's own and each error that has been printed. */
const char *remarks(void);

/* Prints the library's error unless one has been printed. */
void print_library_error(void);

/* Prints what is left to say. Gives the exit status. */
int conclude(dsge_status_t status);

/* A progress callback that draws a bar on a terminal, and cancels after Ctrl-C. */
int show_progress(void *user, const char *stage, double done, double total);

#endif
