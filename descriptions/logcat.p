/* Android's logcat, in the threadtime, time and brief layouts. */

#include "include/common.p"

Penum level_t { V, D, I, W, E, F, A };

LED_BY(dated_t, AHEAD("[0-9]{4}-"), Pdatetime(:"%F %T.%f":));
LED_BY(yearless_t, AHEAD("[0-9]{2}-"), Pdatetime(:"%m-%d %T.%f":));
Ptransparent Punion stamp_t { yearless_t yearless; dated_t dated; };
ENDED_BY(spaced_stamp_t, stamp_t, Pre "/ +/");

/* A user id, by name or number, may come before the other two. */
ENDED_BY(uid_t, MATCH("[a-z0-9_]+"), Pre "/:? +(?=[0-9]+ +[0-9]+ )/");

Pstruct threadtime_t {
  spaced_stamp_t time;                   /- in --year and --timezone
  Popt uid_t uid;
  Puint32 pid;
  BLANKS;
  Puint32 tid;
  ' '; level_t level;                    /- from V for verbose to F for fatal
  ' '; UP_TO(" *:( |$)") tag;
  Pre "/ *: ?/";
  Prest message;
};

Pstruct brief_t {
  Popt spaced_stamp_t time;
  level_t level;
  '/'; UP_TO(" *\\( *[0-9]+\\):") tag;
  Pre "/ *\\( */";
  Puint32 pid;
  Pre "/\\): ?/";
  Prest message;
};

Pstruct divider_t {
  Pre "/--------- (beginning of|switch to) /";
  Prest buffer;                          /- of a line that only announces one, such as main or crash
};

Ptransparent Precord Punion entry_t {
  threadtime_t threadtime;
  brief_t brief;
  divider_t divider;
};
