/* The entry points for .C, as help("dsgekit_call") describes them. R conditions are signalled only
 * before the library is entered and after it has returned. */
#include <R_ext/Memory.h>
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "callbacks.h"
#include "calls.h"

enum {
    LENGTH_COUNT = 5,
    MESSAGE_SIZE = 400
};

typedef struct outcome {
    call_t *call;
    dsge_status_t status;
    int handle;
    dsge_options_t *defaults; /* stands in for options that are 0 */
} outcome_t;

static SEXP r_texts(const char *const *texts, size_t count)
{
    SEXP vector = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++) {
        SET_STRING_ELT(vector, (R_xlen_t)i, Rf_mkCharCE(texts[i], CE_UTF8));
    }
    UNPROTECT(1);
    return vector;
}

/* Calls the R function `verb` on a condition, which holds `handle` unless that is 0. */
static void signal_condition(const char *verb, const char *message, const char *const *classes,
                             size_t class_count, int handle)
{
    const char *fields[] = {"message", "call", handle == 0 ? "" : "handle", ""};
    SEXP condition = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(condition, 0, r_texts(&message, 1));
    if (handle != 0) {
        SET_VECTOR_ELT(condition, 2, Rf_ScalarInteger(handle));
    }
    Rf_setAttrib(condition, R_ClassSymbol, PROTECT(r_texts(classes, class_count)));
    Rf_eval(PROTECT(Rf_lang2(Rf_install(verb), condition)), R_BaseEnv);
    UNPROTECT(3);
}

static void signal_error(dsge_status_t status, const char *message, int partial_result)
{
    char own[64];
    (void)snprintf(own, sizeof own, "dsge_%s", dsge_status_name(status));
    const char *family =
        dsge_status_is_numerical(status) ? "dsge_numerical_error" : "dsge_call_error";
    const char *classes[] = {own, family, "dsge_error", "error", "condition"};
    signal_condition("stop", message, classes, 5, partial_result);
}

static void signal_warning(const char *message, bool incomplete)
{
    const char *classes[] = {"dsge_incomplete", "dsge_warning", "warning", "condition"};
    signal_condition("warning", message, classes + !incomplete, 3 + incomplete, 0);
}

__attribute__((format(printf, 1, 2))) static void refuse(const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    signal_error(DSGE_ERROR_ARGUMENT, message, 0);
}

static void check_count(const function_t *function, const char *what, int wanted, int given)
{
    if (wanted >= 0 ? given != wanted : given < AT_LEAST(wanted)) {
        refuse("%s takes %s%d %s, not %d", function->name, wanted < 0 ? "at least " : "",
               wanted < 0 ? AT_LEAST(wanted) : wanted, what, given);
    }
}

static const slot_t *idle_slot(const char *caller, int handle)
{
    const slot_t *slot = handle_find(handle);
    if (slot == NULL) {
        refuse("%s: %d is not a live handle: it was freed, is from another R process, or was "
               "never made",
               caller, handle);
    } else if (slot->busy) {
        refuse("%s: handle %d is in use by the call that is running", caller, handle);
    }
    return slot;
}

static void find_objects(const function_t *function, call_t *call)
{
    const size_t letters = strcspn(function->handles, "*");
    for (size_t i = 0; i < call->handle_count; i++) {
        const int letter = (unsigned char)function->handles[i < letters ? i : letters - 1];
        const kind_t wanted = (kind_t)(letter | ('a' - 'A'));
        call->objects[i] = NULL;
        if (call->handles[i] == 0 && isupper(letter)) {
            continue;
        }
        const slot_t *slot = idle_slot(function->name, call->handles[i]);
        if (slot->kind != wanted) {
            refuse("%s: handle %d must be of the kind '%s', not '%s'", function->name, (int)i + 1,
                   kind_name(wanted), kind_name(slot->kind));
        }
        call->objects[i] = slot->object;
    }
}

static void mark_busy(const call_t *call, bool busy)
{
    for (size_t i = 0; i < call->handle_count; i++) {
        if (call->handles[i] != 0) {
            handle_find(call->handles[i])->busy = busy;
        }
    }
}

static dsge_status_t prepare(const function_t *function, outcome_t *outcome)
{
    call_t *call = outcome->call;
    dsge_status_t status = dsge_log_create(&call->log);
    const char *options = strchr(function->handles, 'O');
    if (status == DSGE_OK && options != NULL && !call->objects[options - function->handles]) {
        status = dsge_options_create(&outcome->defaults, NULL);
        (void)dsge_options_set_progress(outcome->defaults, relay_progress, NULL, NULL);
        call->objects[options - function->handles] = outcome->defaults;
    }
    call->fault = status == DSGE_OK ? NULL : "out of memory";
    return status;
}

static void run(const function_t *function, outcome_t *outcome, guard_t *guard)
{
    call_t *call = outcome->call;
    outcome->status = prepare(function, outcome);
    if (outcome->status != DSGE_OK) {
        return;
    }
    mark_busy(call, true);
    guard_enter(guard);
    outcome->status = function->run(call);
    guard_leave(guard);
    mark_busy(call, false);
    if (call->made.any != NULL) {
        outcome->handle = handle_add(function->makes, call->made.any);
    }
    if (guard->fault != NULL) {
        outcome->status = DSGE_ERROR_ARGUMENT;
        call->fault = guard->fault;
    } else if (call->made.any != NULL && outcome->handle == 0) {
        outcome->status = DSGE_ERROR_MEMORY;
        call->fault = "out of memory";
    } else if (call->count > INT_MAX) {
        outcome->status = DSGE_ERROR_LIMIT;
        call->fault = "the answer has more elements than .C can pass";
    }
}

static SEXP signal_log(void *argument)
{
    const outcome_t *outcome = argument;
    const call_t *call = outcome->call;
    for (size_t i = 0; call->fault == NULL && i < dsge_log_warning_count(call->log); i++) {
        signal_warning(dsge_log_warning(call->log, i), false);
    }
    if (outcome->status == DSGE_CANCELLED && outcome->handle != 0) {
        signal_warning("the run was stopped early, and the result holds what it had done", true);
    } else if (outcome->status != DSGE_OK) {
        signal_error(outcome->status, call->fault ? call->fault : dsge_log_error(call->log),
                     outcome->handle);
    }
    return R_NilValue;
}

static void clean_up(void *argument, Rboolean jump)
{
    outcome_t *outcome = argument;
    dsge_log_free(outcome->call->log);
    dsge_options_free(outcome->defaults);
    if (jump) {
        handle_free(outcome->handle);
    }
}

static void check_lengths(const function_t *function, const int *lengths)
{
    const int letters = (int)strlen(function->handles);
    const int handles = strchr(function->handles, '*') ? AT_LEAST(letters - 2) : letters;
    const int wanted[] = {handles, function->texts, function->numbers, function->values,
                          AT_LEAST(0)};
    const char *const names[] = {"handles", "texts", "numbers", "values", "bytes"};
    for (size_t i = 0; i < LENGTH_COUNT; i++) {
        check_count(function, names[i], wanted[i], lengths[i]);
    }
}

static void dsgekit_call(char **name, int *lengths, int *handles, char **texts, double *numbers,
                         double *values, unsigned char *bytes, int *out)
{
    const function_t *function = function_named(*name);
    if (function == NULL) {
        refuse("dsgekit_call has no function '%.100s'", *name);
        return;
    }
    check_lengths(function, lengths);
    call_t call = {.handles = handles,
                   .objects = (void **)R_alloc((size_t)lengths[0] + 1, sizeof(void *)),
                   .texts = (const char *const *)texts,
                   .numbers = numbers,
                   .values = values,
                   .bytes = (char *)bytes,
                   .handle_count = (size_t)lengths[0],
                   .text_count = (size_t)lengths[1],
                   .number_count = (size_t)lengths[2],
                   .value_count = (size_t)lengths[3],
                   .byte_count = (size_t)lengths[4]};
    guard_t guard = {.continuation = PROTECT(R_MakeUnwindCont())};
    outcome_t outcome = {.call = &call};
    find_objects(function, &call);
    run(function, &outcome, &guard);
    if (guard.jumped) {
        clean_up(&outcome, TRUE);
        R_ContinueUnwind(guard.continuation);
    }
    R_UnwindProtect(signal_log, &outcome, clean_up, &outcome, guard.continuation);
    UNPROTECT(1);
    *out = function->makes == KIND_NONE ? (int)call.count : outcome.handle;
}

static void dsgekit_callback(SEXP function, int *out)
{
    R_PreserveObject(function);
    *out = handle_add(KIND_CALLBACK, function);
    if (*out == 0) {
        signal_error(DSGE_ERROR_MEMORY, "out of memory", 0);
    }
}

static void dsgekit_free(int *handles, int *count)
{
    for (int i = 0; i < *count; i++) {
        if (handles[i] != 0) {
            handle_free(idle_slot("dsgekit_free", handles[i])->handle);
        }
    }
}

attribute_visible void R_init_dsgekit(DllInfo *library)
{
    static R_NativePrimitiveArgType call[] = {STRSXP,  INTSXP,  INTSXP, STRSXP,
                                              REALSXP, REALSXP, RAWSXP, INTSXP};
    static R_NativePrimitiveArgType callback[] = {CLOSXP, INTSXP};
    static R_NativePrimitiveArgType release[] = {INTSXP, INTSXP};
    static const R_CMethodDef entry_points[] = {
        {"dsgekit_call", (DL_FUNC)(void (*)(void))dsgekit_call, 8, call},
        {"dsgekit_callback", (DL_FUNC)(void (*)(void))dsgekit_callback, 2, callback},
        {"dsgekit_free", (DL_FUNC)(void (*)(void))dsgekit_free, 2, release},
        {NULL, NULL, 0, NULL}};
    R_registerRoutines(library, entry_points, NULL, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    callbacks_init();
}
