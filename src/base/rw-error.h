/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The error domain of all layers. A message names the file, where there is one, and the cause. */
#pragma once

#include <gio/gio.h>

#define RW_ERROR (rw_error_quark ())

typedef enum {
  RW_ERROR_INPUT,  /* a file or a request cannot be used */
  RW_ERROR_OUTPUT, /* a file cannot be written */
  RW_ERROR_USAGE,  /* the command line is wrong */
  /* A file is ambiguous, and the user can say how to read it. */
  RW_ERROR_NEEDS_RASTER,
  RW_ERROR_NEEDS_BANDS,
  RW_ERROR_NEEDS_IMAGE_CRS,
  RW_ERROR_NEEDS_PIXEL_SIZE,
  RW_ERROR_NEEDS_AREA,
  RW_ERROR_NEEDS_MAP_CRS,
  RW_ERROR_NEEDS_LAYER,
  RW_ERROR_NEEDS_ENCODING,
  RW_N_ERRORS,
} RwError;

GQuark rw_error_quark (void);

/* Sets @error and yields FALSE, so that a function can `return rw_fail (...)`. */
#define rw_fail(error, code, ...) (g_set_error (error, RW_ERROR, code, __VA_ARGS__), FALSE)
