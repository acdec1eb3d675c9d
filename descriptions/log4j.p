/* Java logs in the common layouts of Log4j, Logback, Spring Boot and Tomcat, with their stack traces. */

/* An event runs up to the next line that starts with a time, or with a level and soon after a date. One
 * in colours starts an event too, so that it is reported and does not vanish into the one before. */
#pragma pads records start:%^(\x1B\[[0-9;]*m)*(\[?([0-9]{2,4}[-/ ][0-9A-Za-z]{2,3}[-/ ][0-9]{2,4}[^0-9]{1,2}[0-9]{2}:|[0-9:]{8}[.,][0-9]|[0-9]{6} [0-9]{6} )| ?\[?[A-Z]{4,7} ?\]? +(\[.*\] )?[0-9]{4}-)%

#include "include/common.p"

/* Looking ahead is quicker than trying each format. */
LED_BY(comma_time_t, AHEAD("....-..-.. ..:..:..,"), Pdatetime(:"%F %T,%f":));
LED_BY(iso_comma_time_t, AHEAD("....-..-..T..:..:..,"), Pdatetime(:"%FT%T,%f%z%|%FT%T,%f":));
LED_BY(iso_time_t, AHEAD("....-..-..[ T]..:"), Pisotime);
LED_BY(short_time_t, AHEAD("..\\x2F..\\x2F.. "), Pdatetime(:"%y/%m/%d %T":));
LED_BY(clock_t, AHEAD("..:"), Pdatetime(:"%T.%f%|%T,%f":));

Ptransparent Punion stamp_t {
  comma_time_t comma;
  iso_comma_time_t iso_comma;
  iso_time_t iso;
  short_time_t short_year;
  clock_t clock;
  Pdatetime(:"%d-%b-%Y %T.%f%|%d %b %Y %T,%f%|%Y/%m/%d %T.%f%|%Y/%m/%d %T%|%y%m%d %H%M%S":) other;
};

Penum level_word_t { INFO, DEBUG, WARNING, WARN, ERROR, TRACE, FATAL, SEVERE, CONFIG, FINEST, FINER, FINE, CRITICAL };
ENCLOSED(level_t, Pre "/\\[? */", level_word_t, Pre "/ *\\]|(?=[ :\\r\\n]|$)/");

#define GAP Pre "/ *(-+ +)?/"
#define JAVA_NAME "[A-Za-z_$][A-Za-z0-9_$]*"
#define DOTTED_NAME JAVA_NAME "(\\." JAVA_NAME ")+"

/* Brackets hold a thread, unless they hold the name of a class. */
ENCLOSED(thread_t, Pre "/(?!\\[" DOTTED_NAME " *\\])\\[ */", MATCH("([^][\\n]|\\[[^]\\n]*\\])*"), Pre "/\\] *(- (?=" DOTTED_NAME " ?[-:]))?/");

/* After the process id, Spring Boot may name the application. */
ENDED_BY(pid_t, Puint32, Pre "/ --- (\\[[^]\\n]*\\] (?=\\[))?| (?=[A-Z]{4,5} )/");

ENCLOSED(bracketed_logger_t, '[', MATCH(DOTTED_NAME), Pre "/ *\\]:? *(- )?/");
ENDED_BY(marked_logger_t, MATCH("[A-Za-z_$][][A-Za-z0-9_$.\\x2F]*"), Pre "/(:[0-9]+)?( +-| *:)( |(?=[\\r\\n]|$))/");
ENDED_BY(plain_logger_t, MATCH(JAVA_NAME "\\." DOTTED_NAME), ' ');

Ptransparent Punion logger_t {
  marked_logger_t marked;
  bracketed_logger_t bracketed;
  plain_logger_t plain;
  Pomit MATCH("(- )?") none;
};

/* Stack traces. */

#define LINE_END "\\r?\\n"
#define THROWABLE "([a-z][A-Za-z0-9_]*\\.)+[A-Za-z0-9_$]*(Exception|Error|Throwable)[A-Za-z0-9_$]*"
#define CAUSE "[ \\t]*(Caused by|Suppressed): "
#define TEXT_END LINE_END "([ \\t]+at |" CAUSE "|" THROWABLE "([:\\r\\n]|$))|" BLANK_LINES "$"

LED_BY(line_number_t, ':', Puint32);

Pstruct frame_t {
  Pre "/" LINE_END "[ \\t]+at /";
  MATCH("[^(\\r\\n]*") method;           /- with its class
  Pre "/\\(?/";
  MATCH("[^):\\r\\n]*") file;
  Popt line_number_t line;
  Pre "/[^\\r\\n]*/";
};

ENDED_BY(class_t, MATCH(DOTTED_NAME), Pre "/: ?|(?=[\\r\\n]|$)/");

Pstruct exception_t {
  Pre "/(?![ \\t\\r\\n]*$)((?!" LINE_END "[ \\t]+at )" LINE_END "(" CAUSE ")?)?/";
  Popt class_t class;
  UP_TO(TEXT_END) message;
  frame_t[] frames : Plongest;
  Pre "/(" LINE_END "[ \\t]+\\.\\.\\. [^\\r\\n]*)?/";
};

Parray exceptions_t { exception_t[] : Plongest; };

#define TRAILING_SPACE Pre "/[ \\t\\r\\n]*/"

/* The layouts. */

Ptransparent Pstruct later_level_t { Pomit Popt pid_t pid; Pomit Popt thread_t thread; level_t level; };
Ptransparent Punion any_level_t { level_t next; later_level_t later; };
Ptry level_ahead_t any_level_t;
ENDED_BY(spaced_level_t, level_t, Pre "/:? *(-+ +)?/");

/* The thread may come before the level or after it. */
Pstruct usual_t {
  Pre "/\\[?/";
  stamp_t time;                          /- an xs:time where the layout has no date
  Pre "/\\]? *(- +)?/";
  level_ahead_t level;
  Pomit Popt spaced_level_t early_level;
  Popt pid_t pid;
  Popt thread_t thread;
  Pomit Popt spaced_level_t late_level : Psome word => { !IS_PRESENT(early_level) };
  logger_t logger;
  UP_TO(TEXT_END) message;               /- with any further lines before a stack trace
  exceptions_t exceptions;               /- the one thrown, then its causes
  TRAILING_SPACE;
};

/* Kafka's, which ends with the logger. */
#define LAST_LOGGER " \\(" DOTTED_NAME "(:[0-9]+)?\\)(\\r?\\n|$)"

Pstruct logger_last_t {
  '[';  comma_time_t time;
  "] "; level_word_t level;
  ' ';  UP_TO(LAST_LOGGER) message;
  " ("; MATCH(DOTTED_NAME) logger;
  Pre "/(:[0-9]+)?\\)/";
        exceptions_t exceptions;
  TRAILING_SPACE;
};

/* Cassandra's, among others. */
Pstruct level_first_t {
  spaced_level_t level;
  Popt thread_t thread;
  stamp_t time;
  GAP;
  logger_t logger;
  UP_TO(TEXT_END) message;
  exceptions_t exceptions;
  TRAILING_SPACE;
};

Ptransparent Precord Punion event_t {
  logger_last_t logger_last;
  usual_t usual;
  level_first_t level_first;
};
