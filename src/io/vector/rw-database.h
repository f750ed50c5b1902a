/* SPDX-License-Identifier: GPL-3.0-or-later */
/* PostGIS connections, named as GDAL names them: "PG:dbname=roads host=…". A password is taken out
 * of such a name as it arrives, so that no message and no project can hold it. */
#pragma once

#include "rw-error.h"

gboolean rw_database_is (const char *name);
/* Replaces *@name, which may be NULL or any other name. The password is kept until the process
 * ends. */
void rw_database_hide_password (char **name);
/* @name as it arrived, without hints. Only for GDAL. */
char *rw_database_get_connection (const char *name);
