/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Leads a newcomer through the demo, one line at a time. */
#pragma once

#include "document/rw-document.h"

/* What to try next, going by what has been done to the map; NULL outside the demo. */
const char *rw_guide_get_step (RwDocument *document);
