/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-confidence.h"

#include "rw-confidence-weights.h"

#define DOMAIN_OF_MEASURES "roadwright-measures"
#define SUREST 0.99
#define CHANCE_COHERENCE 0.3 /* few lines across the open country have more */
#define USUAL_LENGTH_M 50.0
#define USUAL_DISPLACED 0.04 /* a map that is more exact than this loses roads no less often */

enum {
  MOST_TERMS = 12
};

/* Within what the fit has seen, as a regression says nothing beyond that. */
static double
logit (double share, double least, double most)
{
  share = CLAMP (share, least, most);
  return log (share / (1 - share));
}

static double
log_length (double metres)
{
  return log (CLAMP (metres, 8, 300) / USUAL_LENGTH_M);
}

static void
append_number (GString *text, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_c (text, ' ');
  g_string_append (text, g_ascii_formatd (buffer, sizeof buffer, "%.3f", number));
}

/* @terms begin with the constant 1. The second of @lines may be NULL. */
static double
regress (const char *name, const double *weights, gsize n, const double *terms,
         const RwLine *const lines[2])
{
  double sum = 0;

  for (gsize k = 0; k < n; k++)
    sum += weights[k] * terms[k];
  if (!g_log_writer_default_would_drop (G_LOG_LEVEL_DEBUG, DOMAIN_OF_MEASURES)) {
    g_autoptr (GString) text = g_string_new (NULL);

    for (gsize k = 0; k < n; k++)
      append_number (text, terms[k]);
    for (int i = 0; i < 2 && lines[i]; i++) {
      g_string_append (text, " |");
      for (int k = 0; k < lines[i]->n; k++) {
        append_number (text, lines[i]->p[k].x);
        append_number (text, lines[i]->p[k].y);
      }
    }
    g_log (DOMAIN_OF_MEASURES, G_LOG_LEVEL_DEBUG, "| %s |%s", name, text->str);
  }
  return fmin (rw_sigmoid (sum), SUREST);
}

static double
regress_novelty (const char *name, const double weights[MOST_TERMS], const RwNovelty *self,
                 const RwLine *line)
{
  /* Length speaks for a line only where the evidence and its junctions do. */
  double length = log_length (self->length);
  const double terms[MOST_TERMS] = { 1,
                                     self->wanted,
                                     self->any,
                                     length,
                                     length * self->wanted,
                                     length * self->joined,
                                     self->joined,
                                     self->loose,
                                     self->continues,
                                     self->no_road,
                                     self->alongside,
                                     logit (self->displaced, 0.01, 0.25) };

  return regress (name, weights, MOST_TERMS, terms, (const RwLine *[]){ line, NULL });
}

double
rw_confidence_of_novelty (const RwNovelty *self, const RwLine *line)
{
  return regress_novelty ("novelty", NOVELTY_WEIGHTS, self, line);
}

double
rw_confidence_of_candidate (const RwNovelty *self, const RwLine *line)
{
  return regress_novelty ("candidate", CANDIDATE_WEIGHTS, self, line);
}

double
rw_confidence_of_displacement (const RwDisplacement *self, const RwLine *from, const RwLine *to)
{
  const double terms[] = { 1,
                           log_length (self->length),
                           log (self->offset / 5),
                           self->gain,
                           logit (self->before, 0.01, 0.99),
                           logit (self->after, 0.01, 0.99),
                           logit (self->displaced, 0.01, 0.25) };

  G_STATIC_ASSERT (sizeof terms == sizeof DISPLACEMENT_WEIGHTS);
  return regress ("displacement", DISPLACEMENT_WEIGHTS, G_N_ELEMENTS (terms), terms,
                  (const RwLine *[]){ from, to });
}

double
rw_confidence_of_absence (const RwAbsence *self, const RwLine *line)
{
  const double terms[] = { 1,
                           log_length (self->length),
                           self->log_support,
                           log_length (self->bare * self->length),
                           fmin (self->occupied, 0.3),
                           fmax (0, self->coherence - CHANCE_COHERENCE),
                           logit (self->peers, 0.4, 0.97),
                           logit (self->displaced, USUAL_DISPLACED, 0.25),
                           self->is_lesser };

  G_STATIC_ASSERT (sizeof terms == sizeof ABSENCE_WEIGHTS);
  return regress ("absence", ABSENCE_WEIGHTS, G_N_ELEMENTS (terms), terms,
                  (const RwLine *[]){ line, NULL });
}
