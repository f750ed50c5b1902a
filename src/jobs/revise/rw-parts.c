/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-parts.h"

#include "project/rw-journal.h"

#include <glib/gi18n.h>

#define SETTING_PLAN "revise-plan"
#define RUN_VARIANT "(sssssibm" RW_SUGGESTION_VARIANT ")"
#define PLAN_VARIANT "(" RUN_VARIANT "ay" RW_ASSESSMENT_VARIANT ")"
#define PART_VARIANT "(" RUN_VARIANT "ia" RW_OUTCOME_VARIANT ")"
#define SAME_SHIFT_M 0.001

enum {
  MOST_NAMED = 20
};

void
rw_run_clear (RwRun *self)
{
  g_free (self->imagery);
  g_free (self->map);
  g_free (self->model);
  g_free (self->options);
  rw_suggestion_unref (self->shift);
  *self = (RwRun){ 0 };
}

static GVariant *
run_to_variant (const RwRun *run)
{
  return g_variant_new (
      "(sssssib*)", RW_VERSION, run->imagery, run->map, run->model, run->options, run->parts,
      run->map_reaches_beyond,
      g_variant_new_maybe (G_VARIANT_TYPE (RW_SUGGESTION_VARIANT),
                           run->shift ? rw_suggestion_to_variant (run->shift) : NULL));
}

/* From the first member of @stored. FALSE if another version has written it. */
static gboolean
read_run (GVariant *stored, RwRun *run)
{
  g_autoptr (GVariant) shift = NULL;
  g_autofree char *version = NULL;

  g_variant_get_child (stored, 0, "(sssssibm*)", &version, &run->imagery, &run->map, &run->model,
                       &run->options, &run->parts, &run->map_reaches_beyond, &shift);
  run->shift = shift ? rw_suggestion_from_variant (shift) : NULL;
  return g_str_equal (version, RW_VERSION);
}

static void
store (RwProject *project, const char *key, GVariant *value)
{
  g_autofree char *text = rw_variant_to_text (value);
  rw_project_set (project, key, text, NULL);
}

void
rw_plan_store (RwProject *project, const RwRun *run, const RwAppearance *model,
               const RwAssessment *assessment)
{
  g_autoptr (GBytes) kept = model ? rw_appearance_to_bytes (model) : NULL;
  g_autoptr (GBytes) bytes = kept ? g_bytes_ref (kept) : g_bytes_new (NULL, 0);

  store (project, SETTING_PLAN,
         g_variant_new ("(***)", run_to_variant (run),
                        g_variant_new_from_bytes (G_VARIANT_TYPE_BYTESTRING, bytes, TRUE),
                        rw_assessment_to_variant (assessment)));
}

gboolean
rw_plan_take (RwProject *project, RwRun *run, RwAppearance **model, RwAssessment *assessment)
{
  g_autoptr (GVariant) plan =
      rw_variant_from_text (rw_project_get (project, SETTING_PLAN), PLAN_VARIANT);
  g_auto (RwRun) planned = { 0 };

  rw_project_set (project, SETTING_PLAN, NULL, NULL);
  if (!plan || !read_run (plan, &planned) || !g_str_equal (planned.imagery, run->imagery) ||
      !g_str_equal (planned.map, run->map))
    return FALSE;

  g_autoptr (GVariant) stored = g_variant_get_child_value (plan, 1);
  g_autoptr (GVariant) figures = g_variant_get_child_value (plan, 2);
  g_autoptr (GBytes) bytes = g_variant_get_data_as_bytes (stored);
  *assessment = rw_assessment_from_variant (figures);
  *model = rw_appearance_new_from_bytes (bytes, "", NULL);
  run->shift = g_steal_pointer (&planned.shift);
  run->model = g_steal_pointer (&planned.model);
  return TRUE;
}

gboolean
rw_part_write (RwProject *project, const RwRun *run, int part, const GPtrArray *outcomes,
               const char *path, gboolean overwrite, GError **error)
{
  const char *crs = rw_project_get_ground_crs (project);
  g_autoptr (RwProject) empty = part > 1 ? rw_project_new (NULL, crs, crs, error) : NULL;
  RwProject *holder = part > 1 ? empty : project;
  GVariantBuilder list;

  if (!holder)
    return FALSE;
  g_variant_builder_init (&list, G_VARIANT_TYPE ("a" RW_OUTCOME_VARIANT));
  for (guint i = 0; i < outcomes->len; i++)
    g_variant_builder_add_value (&list, rw_outcome_to_variant (outcomes->pdata[i]));
  store (holder, RW_SETTING_PART,
         g_variant_new ("(*i*)", run_to_variant (run), part, g_variant_builder_end (&list)));
  return rw_project_save_as (holder, path, overwrite, error);
}

typedef struct {
  const char *path;
  RwRun run;
  int number;
  GPtrArray *outcomes;
  RwProject *project; /* only of part 1 */
} Part;

static void
part_clear (gpointer data)
{
  Part *self = data;

  rw_run_clear (&self->run);
  g_ptr_array_unref (self->outcomes);
  rw_project_free (self->project);
}

static gboolean
read_part (Part *self, GError **error)
{
  g_autoptr (RwProject) project = rw_project_open_part (self->path, error);
  if (!project)
    return FALSE;

  g_autoptr (GVariant) stored =
      rw_variant_from_text (rw_project_get (project, RW_SETTING_PART), PART_VARIANT);
  if (stored && !read_run (stored, &self->run))
    return rw_fail (error, RW_ERROR_INPUT,
                    _ ("%s: this part is from another version of Roadwright"), self->path);

  g_autoptr (GVariantIter) list = NULL;
  if (stored)
    g_variant_get (stored, "(*ia*)", NULL, &self->number, &list);
  gboolean whole = list && self->number >= 1 && self->number <= self->run.parts &&
                   self->run.parts <= RW_MOST_PARTS;
  for (GVariant *entry; whole && (entry = g_variant_iter_next_value (list));
       g_variant_unref (entry)) {
    RwOutcome *outcome = rw_outcome_from_variant (entry);
    g_ptr_array_add (self->outcomes, outcome);
    whole = outcome != NULL;
  }
  if (self->number == 1)
    self->project = g_steal_pointer (&project);
  return whole ||
         rw_fail (
             error, RW_ERROR_INPUT,
             _ ("%s: this part is damaged, or from another version of Roadwright; run it again"),
             self->path);
}

/* NULL if they are the same run. */
static const char *
find_difference (const RwRun *a, const RwRun *b)
{
  if (!g_str_equal (a->imagery, b->imagery))
    return _ ("it is for other imagery");
  if (!g_str_equal (a->map, b->map))
    return _ ("it is for another map");
  if (a->parts != b->parts)
    return _ ("it is one of another number of parts");
  if (!g_str_equal (a->options, b->options))
    return _ ("it was run with other options");
  if (!g_str_equal (a->model, b->model) ||
      rw_distance (rw_suggestion_get_shift (a->shift), rw_suggestion_get_shift (b->shift)) >
          SAME_SHIFT_M)
    return _ (
        "it has another scene model or shift; a plan from --prepare gives all parts the same");
  return NULL;
}

/* One of the run that most are from, by Boyer and Moore's vote, so that the odd one is blamed. */
static const Part *
find_typical (const GArray *parts)
{
  const Part *leader = &g_array_index (parts, Part, 0);
  int lead = 0;

  for (guint i = 0; i < parts->len; i++) {
    const Part *part = &g_array_index (parts, Part, i);
    leader = lead == 0 ? part : leader;
    lead += find_difference (&part->run, &leader->run) ? -1 : 1;
  }
  return leader;
}

static gboolean
check_none_missing (Part *const *by_number, int n, GError **error)
{
  g_autoptr (GString) numbers = g_string_new (NULL);
  int missing = 0;

  for (int i = 0; i < n; i++)
    if (!by_number[i] && missing++ < MOST_NAMED)
      g_string_append_printf (numbers, "%s%d/%d", numbers->len ? ", " : "", i + 1, n);
  return missing == 0 ||
         rw_fail (error, RW_ERROR_INPUT,
                  ngettext ("%d part is missing: %s%s", "%d parts are missing: %s%s", missing),
                  missing, numbers->str, missing > MOST_NAMED ? ", …" : "");
}

static gboolean
sort_parts (GArray *parts, const Part *typical, Part **by_number, GError **error)
{
  for (guint i = 0; i < parts->len; i++) {
    Part *part = &g_array_index (parts, Part, i);
    const char *difference = find_difference (&part->run, &typical->run);

    if (difference)
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: this part does not belong with %s: %s"),
                      part->path, typical->path, difference);
    if (by_number[part->number - 1])
      return rw_fail (error, RW_ERROR_INPUT, _ ("%s: part %d/%d is repeated; %s is that part too"),
                      part->path, part->number, part->run.parts, by_number[part->number - 1]->path);
    by_number[part->number - 1] = part;
  }
  return check_none_missing (by_number, typical->run.parts, error);
}

RwProject *
rw_parts_merge (const char *const *paths, RwRun *run, GPtrArray *outcomes, GError **error)
{
  g_autoptr (GArray) parts = g_array_new (FALSE, FALSE, sizeof (Part));

  g_array_set_clear_func (parts, part_clear);
  for (; *paths; paths++) {
    g_array_append_vals (parts, &(Part){ .path = *paths, .outcomes = rw_outcomes_new () }, 1);
    if (!read_part (&g_array_index (parts, Part, parts->len - 1), error))
      return NULL;
  }

  const Part *typical = find_typical (parts);
  int n = typical->run.parts;
  g_autofree Part **by_number = g_new0 (Part *, n);
  if (!sort_parts (parts, typical, by_number, error))
    return NULL;
  for (int i = 0; i < n; i++)
    for (guint k = 0; k < by_number[i]->outcomes->len; k++)
      g_ptr_array_add (outcomes, g_steal_pointer (&by_number[i]->outcomes->pdata[k]));

  g_assert (n > 0 && by_number[0]);
  RwProject *project = g_steal_pointer (&by_number[0]->project);
  *run = by_number[0]->run;
  by_number[0]->run = (RwRun){ 0 };
  rw_project_detach (project);
  rw_project_set (project, RW_SETTING_PART, NULL, NULL);
  return project;
}
