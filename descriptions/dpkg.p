/* Debian's package log, /var/log/dpkg.log. */

#include "include/common.p"

Ptypedef Pdatetime(:"%F %T":) stamp_t;
LED_BY(architecture_t, ':', Pword);
UNLESS(version_t, "<none>", MATCH("[^ ]+"));

Penum operation_t { install, upgrade, configure, trigproc, disappear, remove, purge };

Pstruct change_t {
       stamp_t time;
  ' '; operation_t action;               /- also status, startup or conffile
  ' '; MATCH("[^ :]+") package;
       Popt architecture_t architecture;
  ' '; version_t version;                /- the one installed before the action
  ' '; version_t new_version;
};

Pstruct status_t {
       stamp_t time;
  ' '; MATCH("status") action;
  ' '; Pword state;                      /- the state reached, such as half-configured
  ' '; MATCH("[^ :]+") package;
       Popt architecture_t architecture;
  ' '; version_t version;
};

Pstruct note_t {
       stamp_t time;
  ' '; MATCH("startup|conffile") action;
  ' '; Prest detail;                     /- the command that started, or a file and its fate
};

Ptransparent Precord Punion entry_t {
  status_t status;
  change_t change;
  note_t note;
};
