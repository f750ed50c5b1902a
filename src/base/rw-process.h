/* What both programs do first. */
#pragma once

/* Sets up the locale, the translations and the allocator. Call it before any thread starts. */
void rw_process_init (void);
