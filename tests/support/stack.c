#include "support/stack.h"

#include <pthread.h>

/* AddressSanitizer pads every local, so that its frames say nothing of the library's. */
#if defined(__SANITIZE_ADDRESS__)
#define STACK_BYTES (4 << 20)
#else
#define STACK_BYTES (512 << 10)
#endif

typedef struct errand {
    dsge_status_t (*job)(void *context);
    void *context;
    dsge_status_t status;
} errand_t;

static void *run(void *context)
{
    errand_t *errand = context;
    errand->status = errand->job(errand->context);
    return NULL;
}

dsge_status_t on_small_stack(dsge_status_t (*job)(void *context), void *context)
{
    errand_t errand = {job, context, DSGE_OK};
    pthread_attr_t attributes;
    pthread_t thread;
    assert_false(pthread_attr_init(&attributes) ||
                 pthread_attr_setstacksize(&attributes, STACK_BYTES) ||
                 pthread_create(&thread, &attributes, run, &errand) || pthread_join(thread, NULL) ||
                 pthread_attr_destroy(&attributes));
    return errand.status;
}
