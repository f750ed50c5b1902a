/* SPDX-License-Identifier: GPL-3.0-or-later */
/* roadwright-cli: finds the command, parses its options, and turns its error into an
 * exit status. */
#include "rw-cli-warnings.h"
#include "rw-cli.h"
#include "rw-commands.h"
#include "rw-footprint.h"
#include "rw-hint-options.h"
#include "rw-process.h"
#include "vector/rw-database.h"

enum {
  EXIT_USAGE = 2
};

/* The list is in meson.build. */
#define DECLARE(command) extern const RwCommand command;
#define LIST(command) &(command),
RW_COMMANDS (DECLARE)
static const RwCommand *const COMMANDS[] = { RW_COMMANDS (LIST) };

static char *
describe_commands (void)
{
  GString *text = g_string_new (_ ("Usage: roadwright-cli COMMAND [OPTION…]\n\n"));

  for (guint i = 0; i < G_N_ELEMENTS (COMMANDS); i++)
    g_string_append_printf (text, "  %s %s\n      %s\n", COMMANDS[i]->name, COMMANDS[i]->operands,
                            _ (COMMANDS[i]->summary));
  g_string_append (text, _ ("\n“roadwright-cli COMMAND --help” lists a command’s options.\n"));
  return g_string_free (text, FALSE);
}

/* Where the names of the files that a command reads are kept: its operands, and the values of its
 * options that are files. */
static GPtrArray *
list_inputs (const RwCommand *command, char **operands)
{
  GPtrArray *inputs = g_ptr_array_new ();

  for (char **operand = operands; operand && *operand; operand++)
    g_ptr_array_add (inputs, operand);
  for (const GOptionEntry *option = command->options; option->long_name; option++) {
    char **names = option->arg == G_OPTION_ARG_FILENAME_ARRAY ? *(char ***) option->arg_data : NULL;
    if (option->arg == G_OPTION_ARG_FILENAME)
      g_ptr_array_add (inputs, option->arg_data);
    for (; names && *names; names++)
      g_ptr_array_add (inputs, names);
  }
  return inputs;
}

static gboolean
run_command (const RwCommand *command, int argc, char **argv, GError **error)
{
  static char **operands;
  const GOptionEntry common[] = { { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
                                    &operands, NULL, NULL },
                                  G_OPTION_ENTRY_NULL };
  const GOptionEntry writing[] = { { "output", 'o', 0, G_OPTION_ARG_FILENAME, &rw_cli.output,
                                     N_ ("The file to write"), N_ ("OUT") },
                                   RW_OPTION_OVERWRITE,
                                   G_OPTION_ENTRY_NULL };
  g_autoptr (GOptionContext) context = g_option_context_new (command->operands);
  g_autofree char *name = g_strconcat ("roadwright-cli ", command->name, NULL);

  g_set_prgname (name);
  g_option_context_set_summary (context, _ (command->summary));
  g_option_context_add_main_entries (context, common, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, command->options, GETTEXT_PACKAGE);
  if (command->writes)
    g_option_context_add_main_entries (context, writing, GETTEXT_PACKAGE);
  rw_hint_options_add (context, command);
  if (!g_option_context_parse (context, &argc, &argv, error))
    return FALSE;

  int n = operands ? (int) g_strv_length (operands) : 0;
  if (n < command->fewest || n > command->most || (command->writes && !rw_cli.output))
    return rw_fail (error, RW_ERROR_USAGE, _ ("usage: %s %s"), name, command->operands);

  g_autoptr (GPtrArray) inputs = list_inputs (command, operands);
  for (guint i = 0; i < inputs->len; i++)
    rw_database_hide_password (inputs->pdata[i]);
  rw_database_hide_password (&rw_cli.output);
  rw_hint_options_apply (command, operands);
  for (guint i = 0; command->writes && i < inputs->len; i++)
    if (!rw_footprint_check (rw_cli.output, *(char **) inputs->pdata[i], error))
      return FALSE;
  return command->run (operands, error);
}

static int
report (const RwCommand *command, const GError *error)
{
  gboolean usage =
      error->domain == G_OPTION_ERROR || g_error_matches (error, RW_ERROR, RW_ERROR_USAGE);

  rw_cli_progress_end ();
  g_printerr ("roadwright-cli: %s\n", g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                                          ? _ ("interrupted; nothing was written")
                                          : error->message);
  if (rw_hint_options_advise (error))
    g_printerr ("%s\n", rw_hint_options_advise (error));
  if (usage)
    g_printerr (_ ("See “roadwright-cli %s --help”.\n"), command->name);
  return usage ? EXIT_USAGE : EXIT_FAILURE;
}

int
main (int argc, char **argv)
{
  const char *word = argc > 1 ? argv[1] : "";

  rw_process_init ();
  rw_cli_collect_warnings ();

  for (guint i = 0; i < G_N_ELEMENTS (COMMANDS); i++)
    if (g_str_equal (word, COMMANDS[i]->name)) {
      g_autoptr (GError) error = NULL;
      return run_command (COMMANDS[i], argc - 1, argv + 1, &error) ? EXIT_SUCCESS
                                                                   : report (COMMANDS[i], error);
    }

  g_autofree char *usage = describe_commands ();
  if (g_str_equal (word, "--version")) {
    g_print ("roadwright-cli %s\n", RW_VERSION);
  } else if (g_str_equal (word, "--help") || g_str_equal (word, "-h") ||
             g_str_equal (word, "help")) {
    g_print ("%s", usage);
  } else {
    if (*word)
      g_printerr (_ ("roadwright-cli: there is no command “%s”\n\n"), word);
    g_printerr ("%s", usage);
    return EXIT_USAGE;
  }
  return EXIT_SUCCESS;
}
