/* The error domain of all layers. A message names the file, where there is one, and the cause. */
#pragma once

#include <gio/gio.h>

#define RW_ERROR (rw_error_quark ())

typedef enum {
  RW_ERROR_INPUT,  /* a file or a request cannot be used */
  RW_ERROR_OUTPUT, /* a file cannot be written */
  RW_ERROR_USAGE,  /* the command line is wrong */
} RwError;

GQuark rw_error_quark (void);

/* Sets @error and yields FALSE, so that a function can `return rw_fail (...)`. */
#define rw_fail(error, code, ...) (g_set_error (error, RW_ERROR, code, __VA_ARGS__), FALSE)
