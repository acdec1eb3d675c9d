/* PostgreSQL's server log, under any log_line_prefix that starts with the time. */

/* An entry takes in its continuation lines, and the lines that give its detail, hint and statement. */
#pragma pads records start:/^[0-9]{4}-[0-9]{2}-[0-9]{2}(?!.*(DETAIL|HINT|QUERY|CONTEXT|LOCATION|STATEMENT):  )/

#include "include/common.p"

#define LEVEL "(DEBUG[1-5]?|INFO|NOTICE|WARNING|ERROR|LOG|FATAL|PANIC)"

/* A zone whose abbreviation is not known is taken as --timezone. */
LED_BY(fine_time_t, AHEAD(".{19}\\."), Pdatetime(:"%F %T.%f %Z%|%F %T.%f":));
Ptransparent Punion stamp_t { fine_time_t fine; Pdatetime(:"%F %T %Z%|%F %T":) whole; };

/* These are looked for in the prefix, wherever it has them. The level is its first word before `:  `. */
#define IN_PREFIX(name, before, type) \
  Ptransparent Pstruct name##_found_t { \
    Pomit UP_TO(before "|:  ") skipped; \
    Pre "/" before "/"; \
    type value; \
  }; \
  Ptry name name##_found_t

#define WORD "[^] ,:@=]+"

IN_PREFIX(pid_t, "\\[(?=[0-9]+[]-])", Puint32);
IN_PREFIX(user_t, "user=|[ :](?=" WORD "\\]?@)", MATCH("\\[unknown\\]|" WORD));
IN_PREFIX(database_t, "db=|@", MATCH("\\[unknown\\]|" WORD));

ENCLOSED(found_duration_t, "duration: ", Pdecimal, " ms");
Ptry duration_t found_duration_t;

/* A continuation line starts with a tab. */
#define TEXT UP_TO("\\r?\\n[0-9]{4}-|" BLANK_LINES "$")
#define PART(name, label) LED_BY(name, Pre "/\\r?\\n[^\\n]*" label ":  /", TEXT)

PART(detail_t, "DETAIL");
PART(hint_t, "HINT");
PART(query_t, "QUERY");
PART(context_t, "CONTEXT");
PART(location_t, "LOCATION");
PART(statement_t, "STATEMENT");

Precord Pstruct entry_t {
  stamp_t time;
  Popt pid_t pid;
  Popt user_t user;
  Popt database_t database;
  Pomit UP_TO(LEVEL ":  |\\n") prefix;
  MATCH(LEVEL) level;
  ":  ";
  Popt duration_t duration_ms;           /- of a message that starts with one
  TEXT message;
  Popt detail_t detail;
  Popt hint_t hint;
  Popt query_t query;                    /- one that a function made
  Popt context_t context;
  Popt location_t location;              /- in the server's source
  Popt statement_t statement;            /- the one that failed
  Pre "/" BLANK_LINES "/";
};
