/* System logs: traditional lines, lines with ISO times as rsyslog writes them, RFC 3164 and RFC 5424. */

#include "include/common.p"

Ptransparent Pstruct priority_t { '<'; Puint8 value : value < 192; '>'; };

/* Traditional lines. */

Popt priority_t prefix_t;
#define HAS_PRIORITY (priority.tag == some_prefix_t)
#define PRIORITY priority.val.some_prefix_t.value

Ptransparent Punion if_given_t(:bool is_given, Puint8 number:) {
  Pcompute Puint8 value = number : is_given;
  Pempty;
};

LED_BY(iso_time_t, AHEAD("[0-9]{4}-[0-9-]{5}T"), Pisotime);
LED_BY(plain_time_t, AHEAD("... .. ..:..:.. "), Pdatetime(:"%b %e %T":));

Ptransparent Punion stamp_t {
  plain_time_t plain;
  iso_time_t iso;
  Pdatetime(:"%b %e %T.%f%|%b %e %Y %T%|%b %e %T":) other;
};

/* A sender may leave out the host, and then the program's colon comes first. */
Ptransparent Pstruct host_t {
  Pword name : name.len > 0 && (name.str[name.len - 1] != ':' || (name.len > 1 && name.str[name.len - 2] == ':'));
  BLANKS;
};

/* A program's name is followed by a colon or by its process id, and is rarely several words. */
#define NAME "[^][ :]+"
#define PID "\\[[0-9]+\\]"

Ptransparent Punion program_t {
  Pstring_ME(:"/" NAME "(?=:[^0-9]|:$|" PID ")/":) word;
  Pstring_ME(:"/(?=" NAME "( [0-9.]+: |( " NAME "){0,3} ?" PID ":))[^][:]*[^][ :]/":) words;
  Pempty;
};

ENCLOSED(bracketed_pid_t, Pre "/ ?\\[/", Puint32, ']');

/* The daemon's own notes have no program. */
bool is_from_syslogd(Pstring message) {
  return Pstring_eq_cstr(&message, "-- MARK --") ||
         (message.len > 13 && memcmp(message.str, "last message ", 13) == 0);
}

Pstruct traditional_t {
  Pomit prefix_t priority;
  stamp_t time;                             /- in --year and --timezone, where it states none
  Pre "/ +/";
  Popt host_t host;
  program_t program;
  Popt bracketed_pid_t pid;
  Pre "/:? ?/";
  Prest message;
  if_given_t(:HAS_PRIORITY, PRIORITY / 8:) facility;   /- from 0 for the kernel to 23 for local7
  if_given_t(:HAS_PRIORITY, PRIORITY % 8:) severity;   /- from 0 for emergency to 7 for debug

  /* Many other logs start with an ISO time. */
  Pcompute Pomit bool names_a_program =
    time.tag != iso || HAS_PRIORITY || program.tag == word || program.tag == words || is_from_syslogd(message) :
    names_a_program;
};

/* RFC 5424, which writes a dash for what it lacks. */

Ptypedef Pstring_ME(:"/-(?= |$)/":) nil_t;
ENDED_BY(whole_number_t, Puint32, AHEAD(" "));

Ptransparent Punion time_or_nil_t { Pomit nil_t nil; Pisotime time; };
Ptransparent Punion word_or_nil_t { Pomit nil_t nil; Pword word : word.len > 0; };
Ptransparent Punion pid_or_nil_t { Pomit nil_t nil; whole_number_t number; Pword word : word.len > 0; };

/* A backslash protects only a quote, a bracket or itself; before anything else it is data. */
Puntyped Ptypedef Pstring_ME(:"/([^\"\\\\]|\\\\[^]\"\\\\])*/":) verbatim_t;
Puntyped Ptypedef Pquoted(:'"', '\\':) escaped_t;
ENCLOSED(enclosed_t, '"', verbatim_t, '"');
Ptransparent Punion setting_t { enclosed_t plain; escaped_t escaped; };

Pstruct parameter_t {
  ' '; Pkey Pstring_ME(:"/[^]= \"]+/":) name;
  '='; setting_t value;
};

Pstruct element_t {
  '['; Pkey Pstring_ME(:"/[^]= \"]+/":) id;
  parameter_t[] parameters : Pterm(']');
  ']';
};

Ptransparent Punion data_t {
  Pomit nil_t nil;
  element_t[1:] elements : Pterm(Pre "/ |$/");
};

Pstruct structured_t {
  Pomit priority_t priority;
  Pomit Puint8 version;
  ' '; time_or_nil_t time;
  ' '; word_or_nil_t host;
  ' '; word_or_nil_t program;
  ' '; pid_or_nil_t pid;
  ' '; word_or_nil_t message_id;            /- of RFC 5424
  ' '; data_t data;                         /- RFC 5424's structured data, as in data/origin/ip
  Pre "/ ?(\\xEF\\xBB\\xBF)?/";
  Prest message;
  Pcompute Puint8 facility = priority.value / 8;
  Pcompute Puint8 severity = priority.value % 8;
};

Ptransparent Punion layout_t(:bool has_version:) {
  Pswitch (has_version) {
    Pcase 0: traditional_t traditional;
    Pdefault: structured_t structured;
  }
};

Ptry version_ahead_t Pstring_ME(:"/(<[0-9]+>[1-9][0-9]? )?/":);

Ptransparent Precord Pstruct entry_t {
  Pomit version_ahead_t version;
  layout_t(:version.len > 0:) entry;
};
