/* What was asked for on the command line. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "console.h"

struct job;

/* Lists are words between blanks. */
typedef struct command {
    const char *name;
    const char *subject; /* "MODEL", "DATA" or "[NAME]" */
    const char *summary;
    const char *example;
    const char *flags;  /* the command's own, besides the common ones */
    const char *topics; /* of the library's options, each of which becomes a flag */
    dsge_status_t (*run)(struct job *job);
} command_t;

/* A flag that the command line handles itself. */
typedef struct flag {
    const char *name;
    const char *argument; /* NULL if it takes none */
    const char *help;
} flag_t;

extern const command_t commands[];
extern const size_t command_count;
extern const flag_t flags[];
extern const size_t flag_count;

bool is_listed(const char *list, const char *word);
bool takes_flag(const command_t *command, const char *name);
bool takes_topic(const command_t *command, const char *topic);

typedef struct given {
    const char *flag, *value;
} given_t;

typedef struct request {
    dk_pool_t pool;
    const command_t *command;
    const char *subject;
    given_t *given;
    size_t given_count;
    dsge_options_t *options;
    dsge_result_t *known_options; /* from dsge_options_describe */
    bool wants_help, wants_version;
} request_t;

/* Free the request whether or not this succeeds. */
dsge_status_t parse_request(request_t *request, int count, char **words);
void free_request(request_t *request);

/* The last value given for a flag, "" for one that takes none, or NULL. */
const char *flag_value(const request_t *request, const char *name);

/* Steps through the values of a flag that may be repeated, from `*position` = 0. */
const char *next_flag_value(const request_t *request, const char *name, size_t *position);

void print_help(const request_t *request);

#endif
