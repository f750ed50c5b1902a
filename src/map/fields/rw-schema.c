/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "rw-schema.h"

#define HEADROOM_M 2.5 /* roads this far apart in height pass over each other */
#define AT_END_M 1.0

enum {
  HIGHEST_LEVEL = 9
};

typedef enum {
  ROLE_SPAN, /* anything but a "no" says that the road is a bridge or a tunnel */
  ROLE_LAYER,
  ROLE_FROM_LEVEL,
  ROLE_TO_LEVEL,
  ROLE_TAGS, /* "key"=>"value",… */
  ROLE_NONE,
} Role;

static const char *const ROLE_PATTERNS[ROLE_NONE] = {
  [ROLE_SPAN] = "^(is_?)?(bridge|tunnel|brunnel|viaduct|br(ü|ue)cke|pont)$",
  [ROLE_LAYER] = "^(layer|z_?lev(el)?|z_?lvl|pos_sol)$",
  [ROLE_FROM_LEVEL] =
      "^((f|fr|from|ref|start)_?(z_?lev(el)?|z_?lvl|elev|level)|z_?lev(el)?_?(f|from))$",
  [ROLE_TO_LEVEL] = "^((t|to|nref|end)_?(z_?lev(el)?|z_?lvl|elev|level)|z_?lev(el)?_?(t|to))$",
  [ROLE_TAGS] = "^other_tags$",
};

struct RwSchema {
  GStrv names;
  guint n;
  Role *roles;
  RwFieldUse *uses;
  RwFitFunc fit;
  gpointer data;
  GDestroyNotify free_data;
};

typedef struct {
  gboolean is_span;
  int layer;
  int ends[2];
} Level;

static int
find_field (const RwSchema *self, const char *name)
{
  for (guint i = 0; i < self->n; i++)
    if (g_ascii_strcasecmp (self->names[i], name) == 0)
      return (int) i;
  return -1;
}

RwSchema *
rw_schema_new (const char *const *names, RwFitFunc fit, gpointer data, GDestroyNotify free_data)
{
  g_return_val_if_fail (names != NULL, NULL);

  RwSchema *self = g_atomic_rc_box_new (RwSchema);
  guint n = g_strv_length ((char **) names);
  *self = (RwSchema){ .names = g_strdupv ((char **) names),
                      .n = n,
                      .roles = g_new (Role, n),
                      .uses = g_new (RwFieldUse, n),
                      .fit = fit,
                      .data = data,
                      .free_data = free_data };

  gboolean is_drawing = find_field (self, "EntityHandle") >= 0; /* a DXF's layers are no levels */
  for (guint i = 0; i < n; i++) {
    Role role = 0;
    while (role < ROLE_NONE &&
           !g_regex_match_simple (ROLE_PATTERNS[role], names[i], G_REGEX_CASELESS, 0))
      role++;
    self->roles[i] = role == ROLE_LAYER && is_drawing ? ROLE_NONE : role;
  }
  rw_schema_learn (self, NULL);
  return self;
}

void
rw_schema_learn (RwSchema *self, const GPtrArray *sample)
{
  g_return_if_fail (self != NULL);

  for (guint i = 0; i < self->n; i++)
    self->uses[i] = rw_field_use_guess ((const char *const *) self->names, (int) i, sample);
}

void
rw_schema_set_policy (RwSchema *self, int field, RwPolicy policy)
{
  g_return_if_fail (self && (guint) field < self->n && policy < RW_N_POLICIES);

  self->uses[field].policy = policy;
  if (self->uses[field].other_end >= 0)
    self->uses[self->uses[field].other_end].policy = policy;
}

RwSchema *
rw_schema_ref (RwSchema *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
schema_clear (gpointer data)
{
  RwSchema *self = data;

  g_strfreev (self->names);
  g_free (self->roles);
  g_free (self->uses);
  if (self->free_data)
    self->free_data (self->data);
}

void
rw_schema_unref (RwSchema *self)
{
  g_atomic_rc_box_release_full (self, schema_clear);
}

int
rw_schema_count_fields (const RwSchema *self)
{
  return (int) self->n;
}

const char *
rw_schema_get_name (const RwSchema *self, int field)
{
  return (guint) field < self->n ? self->names[field] : "";
}

const RwFieldUse *
rw_schema_get_use (const RwSchema *self, int field)
{
  g_return_val_if_fail (self && (guint) field < self->n, NULL);
  return &self->uses[field];
}

char *
rw_schema_fit (const RwSchema *self, int field, const char *text)
{
  return self->fit ? self->fit (field, text, self->data) : g_strdup (text);
}

static void
append_quoted (GString *tags, const char *text)
{
  g_string_append_c (tags, '"');
  for (; *text; text++)
    g_string_append_printf (tags, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
  g_string_append_c (tags, '"');
}

void
rw_schema_fill (const RwSchema *self, RwRoad *road, const char *const *values)
{
  g_return_if_fail (self && road && !road->values && !road->other_tags);

  if (!values)
    return;
  g_autoptr (GString) tags = g_string_new (NULL);
  road->values = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_set_size (road->values, (int) self->n);
  for (; values[0] && values[1]; values += 2) {
    int field = find_field (self, values[0]);
    char *value =
        field < 0 || road->values->pdata[field] ? NULL : rw_schema_fit (self, field, values[1]);
    if (value) {
      road->values->pdata[field] = value;
      continue;
    }
    g_string_append (tags, tags->len ? "," : "");
    append_quoted (tags, values[0]);
    g_string_append (tags, "=>");
    append_quoted (tags, values[1]);
  }

  int own = find_field (self, "other_tags");
  if (tags->len && own >= 0 && !road->values->pdata[own])
    road->values->pdata[own] = g_strdup (tags->str);
  else if (tags->len)
    road->other_tags = g_strdup (tags->str);
}

static gboolean
is_one_of (const char *value, const char *const *words)
{
  for (; *words; words++)
    if (g_ascii_strcasecmp (value, *words) == 0)
      return TRUE;
  return FALSE;
}

static gboolean
is_yes (const char *value)
{
  static const char *const noes[] = {
    "", "0", "f", "false", "n", "no", "none", "nein", "non", NULL
  };
  return value && !is_one_of (value, noes);
}

/* Anything but a small whole number, such as a height or a code for "unknown", is the ground. */
static int
parse_level (const char *value)
{
  char *end;
  double level = g_ascii_strtod (value, &end);

  return !*end && fabs (level) < HIGHEST_LEVEL && level == round (level) ? (int) level : 0;
}

static char *
get_tag (const char *tags, const char *opening)
{
  const char *value = strstr (tags, opening);

  value = value ? value + strlen (opening) : NULL;
  return value ? g_strndup (value, strcspn (value, "\"")) : NULL;
}

static void
read_tags (Level *level, const char *tags)
{
  g_autofree char *layer = get_tag (tags, "\"layer\"=>\"");
  g_autofree char *bridge = get_tag (tags, "\"bridge\"=>\"");
  g_autofree char *tunnel = get_tag (tags, "\"tunnel\"=>\"");

  level->is_span |= is_yes (bridge) || is_yes (tunnel);
  if (layer)
    level->layer = parse_level (layer);
}

static Level
get_level (const RwSchema *self, const RwRoad *road)
{
  static const char *const classes[] = { "bridge", "tunnel", "viaduct", NULL };
  Level level = { 0 };

  for (guint i = 0; road->values && i < road->values->len; i++) {
    const char *value = road->values->pdata[i];
    Role role = i < self->n ? self->roles[i] : ROLE_NONE;
    if (!value)
      continue;
    level.is_span |= role == ROLE_SPAN ? is_yes (value) : is_one_of (value, classes);
    if (role == ROLE_LAYER && !level.layer)
      level.layer = parse_level (value);
    else if (role == ROLE_FROM_LEVEL || role == ROLE_TO_LEVEL)
      level.ends[role == ROLE_TO_LEVEL] = parse_level (value);
    else if (role == ROLE_TAGS)
      read_tags (&level, value);
  }
  if (road->other_tags)
    read_tags (&level, road->other_tags);
  return level;
}

gboolean
rw_schema_is_off_ground (const RwSchema *self, const RwRoad *road)
{
  Level level = get_level (self, road);
  return level.is_span || level.layer || (level.ends[0] && level.ends[1]);
}

/* NAN for a road without heights, which some formats write as zeros. */
static double
get_height (const RwRoad *road, RwPoint point)
{
  gboolean has_heights = FALSE;

  for (int i = 0; road->z && i < road->line->n; i++)
    has_heights |= road->z[i] != 0;
  if (!has_heights)
    return NAN;

  RwPlace place = rw_line_nearest (road->line, point);
  return road->z[place.segment] + place.t * (road->z[place.segment + 1] - road->z[place.segment]);
}

/* A road whose ends are on two levels is a ramp, and between them it is on neither. */
static double
get_z_level (const Level *level, const RwRoad *road, RwPoint point, double reach)
{
  double distances[] = { rw_distance (road->line->p[0], point),
                         rw_distance (rw_line_last (road->line), point) };
  int end = distances[1] < distances[0];

  return distances[end] <= reach ? level->ends[end] : (level->ends[0] + level->ends[1]) / 2.0;
}

static gboolean
heights_agree (const RwRoad *a, const RwRoad *b, RwPoint point)
{
  return !(fabs (get_height (a, point) - get_height (b, point)) > HEADROOM_M);
}

gboolean
rw_schema_is_one_level (const RwSchema *self, const RwRoad *a, const RwRoad *b, RwPoint point)
{
  Level first = get_level (self, a), second = get_level (self, b);

  return !first.is_span && !second.is_span && first.layer == second.layer &&
         get_z_level (&first, a, point, AT_END_M) == get_z_level (&second, b, point, AT_END_M) &&
         heights_agree (a, b, point);
}

gboolean
rw_schema_ends_meet (const RwSchema *self, const RwRoad *a, const RwRoad *b, RwPoint point)
{
  Level first = get_level (self, a), second = get_level (self, b);

  return get_z_level (&first, a, point, INFINITY) == get_z_level (&second, b, point, INFINITY) &&
         heights_agree (a, b, point);
}
