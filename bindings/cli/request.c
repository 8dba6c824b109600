#include "request.h"

#include <string.h>

enum {
    MOST_NAMES = 512
};

/* The options that the design lets every command take, whether or not it has a use for them. */
static const char *const always_accepted = "periods seed threads";

bool is_listed(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = strstr(list, word); length > 0 && at != NULL; at = strstr(at + 1, word)) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

static bool is_about_model(const command_t *command)
{
    return strcmp(command->subject, "MODEL") == 0;
}

bool takes_flag(const command_t *command, const char *name)
{
    /* A file's own commands say what is observed, and each makes its own filter. */
    const char *filter_flags =
        is_listed(command->topics, "run") ? "data sheet" : "data sheet observables start";
    return is_listed("json out report", name) || is_listed(command->flags, name) ||
           (is_about_model(command) && is_listed("set define params", name)) ||
           (takes_topic(command, "filter") && is_listed(filter_flags, name));
}

bool takes_topic(const command_t *command, const char *topic)
{
    return is_listed(command->topics, topic) ||
           (is_about_model(command) && is_listed("model steady solve", topic)) ||
           (strcmp(topic, "data") == 0 && is_listed(command->topics, "filter"));
}

const char *next_flag_value(const request_t *request, const char *name, size_t *position)
{
    while (*position < request->given_count) {
        const given_t *given = &request->given[(*position)++];
        if (strcmp(given->flag, name) == 0) {
            return given->value;
        }
    }
    return NULL;
}

const char *flag_value(const request_t *request, const char *name)
{
    const char *last = NULL;
    size_t position = 0;
    for (const char *value = NULL; (value = next_flag_value(request, name, &position)) != NULL;) {
        last = value;
    }
    return last;
}

static dsge_status_t find_command(request_t *request, const char *name)
{
    const char *names[MOST_NAMES] = {NULL};
    for (size_t i = 0; i < command_count; i++) {
        names[i] = commands[i].name;
        if (strcmp(name, names[i]) == 0) {
            request->command = &commands[i];
            return DSGE_OK;
        }
    }
    const char *nearest = dk_nearest_name(name, names, command_count);
    if (nearest != NULL) {
        return REFUSE_USAGE("unknown command '%s'; did you mean '%s'?", name, nearest);
    }
    if (strstr(name, ".mod") != NULL) {
        return REFUSE_USAGE("a command goes before the file, as in: dsgekit run %s", name);
    }
    return REFUSE_USAGE("unknown command '%s'; 'dsgekit --help' lists them", name);
}

static char *respelled(dk_pool_t *pool, const char *name, char from, char to)
{
    char *copy = dk_pool_text(pool, name);
    for (char *at = copy; at != NULL && *at != '\0'; at++) {
        *at = (char)(*at == from ? to : *at);
    }
    return copy;
}

/* The kind of a library option that the command takes, or NULL. */
static const char *option_kind(const request_t *request, const char *name)
{
    for (size_t i = 0; i < dsge_result_count(request->known_options); i++) {
        const char *topic = dsge_result_name(request->known_options, i);
        const dsge_result_t *option =
            dsge_result_group(dsge_result_group(request->known_options, topic), name);
        if (option != NULL &&
            (takes_topic(request->command, topic) || is_listed(always_accepted, name))) {
            return dsge_result_text(option, "kind");
        }
    }
    return NULL;
}

static dsge_status_t refuse_flag(request_t *request, const char *name)
{
    const char *names[MOST_NAMES];
    size_t count = 0;
    for (size_t i = 0; i < flag_count; i++) {
        names[count] = flags[i].name;
        count += takes_flag(request->command, flags[i].name);
    }
    for (size_t i = 0; i < dsge_result_count(request->known_options); i++) {
        const char *topic = dsge_result_name(request->known_options, i);
        const dsge_result_t *options = dsge_result_group(request->known_options, topic);
        for (size_t j = 0; takes_topic(request->command, topic) && j < dsge_result_count(options) &&
                           count < MOST_NAMES;
             j++) {
            names[count] = respelled(&request->pool, dsge_result_name(options, j), '_', '-');
            count += names[count] != NULL;
        }
    }
    const char *command = request->command->name;
    const char *nearest = dk_nearest_name(name, names, count);
    if (nearest != NULL) {
        return REFUSE_USAGE("'%s' has no option --%s; did you mean --%s?", command, name, nearest);
    }
    return REFUSE_USAGE("'%s' has no option --%s; 'dsgekit %s --help' lists those it has", command,
                        name, command);
}

/* An option that takes a list gathers its values when it is repeated. */
static dsge_status_t set_option(request_t *request, const char *name, const char *value,
                                const char *joint)
{
    const char *before = joint == NULL ? NULL : dsge_options_get(request->options, name);
    value = before == NULL ? value : dk_pool_format(&request->pool, "%s%s%s", before, joint, value);
    return value == NULL ? REFUSE_MEMORY()
                         : dsge_options_set_text(request->options, name, value, messages);
}

static const flag_t *own_flag(const command_t *command, const char *name)
{
    for (size_t i = 0; i < flag_count; i++) {
        if (strcmp(flags[i].name, name) == 0 && takes_flag(command, name)) {
            return &flags[i];
        }
    }
    return NULL;
}

/* `value` is what followed an equals sign, if anything. Advances `*rest` past a value it takes. */
static dsge_status_t take_flag(request_t *request, const char *word, const char *value,
                               char ***rest)
{
    const char *name = respelled(&request->pool, word, '_', '-');
    const char *option = respelled(&request->pool, word, '-', '_');
    if (request->pool.failed) {
        return REFUSE_MEMORY();
    }
    const flag_t *flag = own_flag(request->command, name);
    const char *kind = flag == NULL ? option_kind(request, option) : "";
    if (kind == NULL) {
        return refuse_flag(request, name);
    }
    const bool takes_value = flag != NULL ? flag->argument != NULL : strcmp(kind, "flag") != 0;
    if (takes_value && value == NULL) {
        if (**rest == NULL || strncmp(**rest, "--", 2) == 0) {
            return REFUSE_USAGE("--%s needs a value", name);
        }
        value = *(*rest)++;
    }
    if (flag == NULL) {
        const bool is_list = is_listed("names numbers", kind);
        return set_option(request, option, value == NULL ? "true" : value, is_list ? " " : NULL);
    }
    if (!takes_value && value != NULL) {
        return REFUSE_USAGE("--%s takes no value", name);
    }
    request->given[request->given_count++] = (given_t){flag->name, value == NULL ? "" : value};
    return strcmp(name, "define") == 0 ? set_option(request, "defines", value, "\n") : DSGE_OK;
}

static dsge_status_t take_word(request_t *request, char *word, char ***rest)
{
    if (is_listed("--help -h", word) || (request->command == NULL && strcmp(word, "help") == 0)) {
        request->wants_help = true;
        return DSGE_OK;
    }
    if (strcmp(word, "--version") == 0) {
        request->wants_version = true;
        return DSGE_OK;
    }
    if (request->command == NULL) {
        return find_command(request, word);
    }
    if (strncmp(word, "-D", 2) == 0) {
        return take_flag(request, "define", word[2] == '\0' ? NULL : word + 2, rest);
    }
    if (word[0] == '-' && word[1] != '\0') {
        char *equals = strchr(word, '=');
        if (equals != NULL) {
            *equals++ = '\0';
        }
        return take_flag(request, word + 1 + (word[1] == '-'), equals, rest);
    }
    if (request->subject != NULL) {
        return REFUSE_USAGE("'%s' takes one %s, but got '%s' and '%s'", request->command->name,
                            request->command->subject, request->subject, word);
    }
    request->subject = word;
    return DSGE_OK;
}

dsge_status_t parse_request(request_t *request, int count, char **words)
{
    *request = (request_t){0};
    request->given = DK_NEW(&request->pool, given_t, (size_t)count);
    if (request->given == NULL) {
        return REFUSE_MEMORY();
    }
    TRY(dsge_options_create(&request->options, messages));
    TRY(dsge_options_set_progress(request->options, show_progress, NULL, messages));
    TRY(dsge_options_describe(&request->known_options, messages));
    for (char **rest = words + (count > 0); *rest != NULL;) {
        char *word = *rest++;
        TRY(take_word(request, word, &rest));
    }
    if (request->wants_help || request->wants_version) {
        return DSGE_OK;
    }
    if (request->command == NULL) {
        return REFUSE_USAGE(
            "no command was given; try 'dsgekit run MODEL.mod', or 'dsgekit --help'");
    }
    if (request->subject == NULL && request->command->subject[0] != '[') {
        return REFUSE_USAGE("'%s' needs a %s, as in: dsgekit %s", request->command->name,
                            request->command->subject, request->command->example);
    }
    return DSGE_OK;
}

void free_request(request_t *request)
{
    dsge_options_free(request->options);
    dsge_result_free(request->known_options);
    dk_pool_free(&request->pool);
}
