/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-manual.h"

#include "rw-process.h"

#include <glib/gi18n.h>

/* Not the default for HTML files: without a browser, that is any text editor. */
static gboolean
browse (GtkWindow *parent, const char *path)
{
  g_autoptr (GAppInfo) browser = g_app_info_get_default_for_uri_scheme ("https");
  g_autoptr (GdkAppLaunchContext) context =
      gdk_display_get_app_launch_context (gtk_widget_get_display (GTK_WIDGET (parent)));
  g_autoptr (GFile) file = g_file_new_for_path (path);
  GList files = { .data = file };

  gdk_app_launch_context_set_timestamp (context, gtk_get_current_event_time ());
  return browser && g_app_info_launch (browser, &files, G_APP_LAUNCH_CONTEXT (context), NULL);
}

void
rw_manual_show (GtkWindow *parent, RwDocument *document)
{
  g_autofree char *folder = rw_process_find_folder ("docs/manual", RW_MANUAL_DIR);
  g_autofree char *path = g_build_filename (folder, "index.html", NULL);
  g_autofree char *name = g_filename_display_name (path);

  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    rw_document_say (document, RW_NOTICE_ERROR, _ ("The manual is missing: there is no %s"), name);
  else if (browse (parent, path))
    rw_document_say (document, RW_NOTICE_STATUS, _ ("The manual opens in your browser: %s"), name);
  else
    rw_document_say (document, RW_NOTICE_ERROR,
                     _ ("No web browser could be started. The manual is at %s"), name);
}
