/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the operator can do about a document's imagery, in the background. */
#pragma once

#include "rw-document.h"

/* Shows the imagery at @path beside the project's, behind a swipe. */
void rw_imagery_tasks_compare (RwDocument *document, const char *path);
/* Writes overviews beside the project, which then uses them. */
void rw_imagery_tasks_build_overviews (RwDocument *document);
