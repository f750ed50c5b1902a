#include "rw-error.h"

G_DEFINE_QUARK (rw - error - quark, rw_error)
