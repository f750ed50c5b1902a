/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the operator where Revise could not judge, and why. */
#pragma once

#include "rw-outcome.h"

/* Translated sentences; often none. */
GStrv rw_notices_list (const RwSummary *summary);
