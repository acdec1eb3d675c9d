/* System calls traced by strace, with or without -f, -t, -tt, -ttt, -r, -T, -i and -y. */

#include "include/common.p"

ENCLOSED(pid_t, Pre "/(\\[pid +)?/", Puint32, Pre "/\\]? +/");

LED_BY(clock_t, AHEAD("..:"), Pdatetime(:"%T.%f%|%T":));
LED_BY(instant_t, AHEAD("[0-9]{10}\\."), Pdatetime(:"%s.%f":));
Ptransparent Punion any_time_t { clock_t clock; instant_t instant; };
ENDED_BY(stamp_t, any_time_t, ' ');

ENCLOSED(delay_t, BLANKS, Pdecimal, ' ');

#define PREFIX \
  Popt pid_t pid; \
  Popt stamp_t time; \
  Popt delay_t seconds_since_last; \
  Pre "/(\\[[0-9a-f?]+\\] )?/";

#define NAME MATCH("[a-z_][a-z0-9_]*")

/* Another process may interrupt a call, whose result then comes on a later line. */
ENDED_BY(begun_t, NAME, '(');
ENCLOSED(resumed_t, "<... ", NAME, Pre "/ resumed> ?/");
Ptransparent Punion call_name_t { begun_t begun; resumed_t resumed; };

ENCLOSED(first_string_t, Pre "/[^\"]*\"/", MATCH("([^\"\\\\]|\\\\.)*"), '"');
Ptry string_ahead_t first_string_t;

LED_BY(address_t, AHEAD("0x"), Phex);
Ptransparent Punion number_t {
  unknown Pfrom('?');
  address_t address;
  MATCH("0[0-7]+") octal;
  Pint64 decimal;
  Puint64 large;
};

LED_BY(result_t, Pre "/\\) += /", number_t);
LED_BY(error_t, ' ', MATCH("E[A-Z0-9_]+"));
LED_BY(note_t, Pre "/(?! <[0-9.]+>$|$) ?/", UP_TO(" <[0-9.]+>$|$"));
ENCLOSED(duration_t, " <", Pdecimal, '>');

Pstruct call_t {
  PREFIX
  call_name_t call;
  Popt string_ahead_t string;            /- the first argument in quotes, often a path; as strace escaped it
  UP_TO("\\) += [^\"]*$| ?<(unfinished|detached) \\.\\.\\.>$") arguments;
  Popt result_t result;                  /- absent while the call is unfinished
  Popt error_t error;                    /- as in ENOENT
  Popt note_t note;                      /- what strace adds to the result
  Popt duration_t seconds;               /- spent in the call
};

Pstruct signal_t {
  PREFIX
  Pre "/--- (stopped by )?/";
  MATCH("SIG[A-Z0-9_]+") signal;         /- one that arrived, or that killed the process
  Pre "/ ?/";
  UP_TO(" ?---$") note;
  Pre "/ ?---/";
};

Pstruct exit_t {
  PREFIX
  "+++ exited with "; Puint8 exit_status; " +++";
};

Pstruct death_t {
  PREFIX
  "+++ killed by "; MATCH("SIG[A-Z0-9_]+") signal; Pre "/( \\(core dumped\\))? \\+\\+\\+/";
};

Pstruct remark_t {
  PREFIX
  AHEAD("strace: |Process [0-9]+ |\\+\\+\\+ superseded");
  Prest note;
};

Ptransparent Precord Punion entry_t {
  call_t call;
  signal_t signal;
  exit_t exit;
  death_t death;
  remark_t remark;
};
