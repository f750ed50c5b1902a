/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-question-dialog.h"

#include "rw-dialogs.h"
#include "rw-hints.h"

#include <glib/gi18n.h>

static const struct {
  RwHint hint;
  const char *text;
  const char *answers[8]; /* offered; the operator may type another */
} QUESTIONS[RW_N_ERRORS] = {
  [RW_ERROR_NEEDS_RASTER] = { RW_HINT_LAYER, N_ ("Which raster is the imagery?") },
  [RW_ERROR_NEEDS_BANDS] = { RW_HINT_BANDS,
                             N_ ("Which bands are red, green and blue?"),
                             { "1,2,3", "3,2,1", "4,1,2", "1" } },
  [RW_ERROR_NEEDS_IMAGE_CRS] = { RW_HINT_CRS,
                                 N_ ("Which coordinate system is the image in?"),
                                 { "EPSG:4326", "EPSG:3857" } },
  [RW_ERROR_NEEDS_PIXEL_SIZE] = { RW_HINT_PIXEL,
                                  N_ ("How many metres is a pixel?"),
                                  { "0.2", "0.5", "1" } },
  [RW_ERROR_NEEDS_AREA] = { RW_HINT_AREA,
                            N_ ("Which part? Give west,south,east,north in degrees.") },
  [RW_ERROR_NEEDS_MAP_CRS] = { RW_HINT_CRS,
                               N_ ("Which coordinate system is the layer in?"),
                               { "EPSG:4326", "EPSG:3857" } },
  [RW_ERROR_NEEDS_LAYER] = { RW_HINT_LAYER, N_ ("Which layer has the roads?") },
  [RW_ERROR_NEEDS_ENCODING] = { RW_HINT_ENCODING,
                                N_ ("Which code page is the text in?"),
                                { "1252", "1250", "1251", "1253", "850", "932", "936" } },
};

typedef struct {
  GStrv paths;
  int culprit;
  char *project;
  RwError need;
  gboolean replaces_imagery;
} Pending;

static void
pending_free (gpointer data)
{
  g_autofree Pending *self = data;

  g_strfreev (self->paths);
  g_free (self->project);
}

static void
on_response (GtkDialog *dialog, int response, RwDocument *document)
{
  Pending *self = g_object_get_data (G_OBJECT (dialog), "pending");
  g_autofree char *answer =
      g_strstrip (g_strdup (gtk_entry_get_text (rw_dialog_part (dialog, "answer"))));

  if (response == GTK_RESPONSE_OK) {
    g_autofree char *before = self->paths[self->culprit];
    gboolean is_size = self->need == RW_ERROR_NEEDS_IMAGE_CRS &&
                       strspn (answer, "0123456789.,") == strlen (answer) &&
                       g_ascii_strtod (answer, NULL) < 1000;
    self->paths[self->culprit] =
        rw_hints_add (before, is_size ? RW_HINT_PIXEL : QUESTIONS[self->need].hint, answer);
    if (self->replaces_imagery)
      rw_files_replace_imagery (document, (const char *const *) self->paths);
    else
      rw_files_open (document, (const char *const *) self->paths, self->project, FALSE);
  }
  gtk_widget_destroy (GTK_WIDGET (dialog));
}

void
rw_question_dialog_ask (RwDocument *document, const RwQuestion *question, GtkWindow *parent)
{
  GtkWidget *dialog = rw_dialog_build (parent, "question");
  Pending pending = { .paths = g_strdupv ((char **) question->paths),
                      .culprit = question->culprit,
                      .project = g_strdup (question->project),
                      .need = question->need,
                      .replaces_imagery = question->replaces_imagery };
  g_auto (GStrv) answers = question->need == RW_ERROR_NEEDS_LAYER
                               ? rw_source_list_layers (question->paths[question->culprit])
                           : question->need == RW_ERROR_NEEDS_RASTER
                               ? rw_imagery_list_layers (question->paths[question->culprit])
                               : g_strdupv ((char **) QUESTIONS[question->need].answers);
  g_autofree char *cause = g_utf8_make_valid (question->cause, -1);

  g_object_set (dialog, "text", _ (QUESTIONS[question->need].text), "secondary-text", cause, NULL);
  for (char **answer = answers; *answer; answer++)
    gtk_combo_box_text_append_text (rw_dialog_part (dialog, "answers"), *answer);
  if (question->need == RW_ERROR_NEEDS_IMAGE_CRS)
    gtk_entry_set_placeholder_text (rw_dialog_part (dialog, "answer"),
                                    _ ("Such as EPSG:25832, or the pixel size in metres"));
  g_object_set_data_full (G_OBJECT (dialog), "pending", g_memdup2 (&pending, sizeof pending),
                          pending_free);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_response), document, 0);
  gtk_dialog_set_default_response (GTK_DIALOG (dialog), GTK_RESPONSE_OK);
  gtk_widget_grab_focus (rw_dialog_part (dialog, "answer"));
  gtk_window_present (GTK_WINDOW (dialog));
}

void
rw_question_dialog_bands (GtkWindow *parent, RwDocument *document)
{
  const char *paths[] = {
    rw_imagery_get_path (rw_scene_get_imagery (rw_document_get_scene (document))), NULL
  };

  rw_question_dialog_ask (
      document,
      &(RwQuestion){
          .paths = paths,
          .need = RW_ERROR_NEEDS_BANDS,
          .replaces_imagery = TRUE,
          .cause = _ ("Give three band numbers, or one for grey. Empty lets the file decide.") },
      parent);
}

static void
on_confirmed (GtkDialog *dialog, int response)
{
  RwConfirmation confirmation =
      *(RwConfirmation *) g_object_get_data (G_OBJECT (dialog), "confirmation");

  gtk_widget_destroy (GTK_WIDGET (dialog));
  confirmation.answer (confirmation.data, MAX (response, -1));
}

/* Cancel is the default, so that a stray Enter changes nothing. */
void
rw_question_dialog_confirm (RwDocument *document, const RwConfirmation *confirmation,
                            GtkWindow *parent)
{
  GtkDialog *dialog = GTK_DIALOG (rw_dialog_build (parent, "confirmation"));

  g_object_set (dialog, "text", confirmation->text, "secondary-text", confirmation->detail, NULL);
  for (int choice = G_N_ELEMENTS (confirmation->choices); choice-- > 0;)
    if (confirmation->choices[choice])
      gtk_dialog_add_button (dialog, confirmation->choices[choice], choice);
  gtk_dialog_set_default_response (dialog, GTK_RESPONSE_CANCEL);
  g_object_set_data_full (G_OBJECT (dialog), "confirmation",
                          g_memdup2 (confirmation, sizeof *confirmation), g_free);
  g_signal_connect (dialog, "response", G_CALLBACK (on_confirmed), NULL);
  gtk_window_present (GTK_WINDOW (dialog));
}
