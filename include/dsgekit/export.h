/** @file The mark on every exported function. */
#ifndef DSGEKIT_EXPORT_H
#define DSGEKIT_EXPORT_H

#if defined(__GNUC__)
#define DSGE_API __attribute__((visibility("default")))
#else
#define DSGE_API
#endif

#endif
