/* What both programs do first. */
#pragma once

/* Sets up the locale, the translations and the allocator. Call it before any thread starts. */
void rw_process_init (void);
/* Lets the calling thread, and those that it starts, give way to all others from now on. */
void rw_process_lower_thread (void);
