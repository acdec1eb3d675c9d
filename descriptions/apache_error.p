/* Error logs of the Apache web server, versions 2.2 and 2.4. */

#include "include/common.p"

LED_BY(fine_time_t, AHEAD(".{15}\\."), Pdatetime(:"%b %d %T.%f %Y":));
Ptransparent Punion stamp_t { fine_time_t fine; Pdatetime(:"%b %d %T %Y":) whole; };

ENDED_BY(module_t, MATCH("[A-Za-z0-9_]*"), ':');
ENCLOSED(pid_t, " [pid ", Puint32, Pre "/\\]?/");
ENCLOSED(tid_t, ":tid ", Puint64, ']');
ENCLOSED(source_t, ' ', MATCH("[A-Za-z0-9_.]+\\([0-9]+\\)"), ':');
ENCLOSED(cause_t, ' ', MATCH("\\([A-Z ]*-?[0-9]+\\)[^:]*"), ':');
LED_BY(port_t, ':', Puint16);
ENCLOSED(code_t, ' ', MATCH("AH[0-9]{5}"), ':');

/* Only version 2.4, which names a module, adds a port to the client. */
Ptransparent Punion address_t(:bool has_port:) {
  ADDRESS before_port : has_port && !memchr(before_port.str, ']', before_port.len);
  Pstring(:']':) whole;
};

Ptransparent Pstruct client_t(:bool has_port:) { Pre "/ \\[(client|remote) /"; address_t(:has_port:) address; };

Precord Pstruct entry_t {
  Pre "/\\[[A-Z][a-z]{2} /";
  stamp_t time;
  "] [";
  Popt module_t module;
  MATCH("emerg|alert|crit|error|warn|notice|info|debug|trace[1-8]") level;
  ']';
  Popt pid_t pid;
  Popt tid_t tid;
  Popt source_t source;                  /- the file and line, at debug levels
  Popt cause_t cause;                    /- the system's error, as in "(13)Permission denied"
  Popt client_t(:IS_PRESENT(module):) client;
  Popt port_t client_port;
  Pre "/\\]?/";
  Popt code_t code;                      /- as in AH00128
  Pre "/ ?/";
  Prest message;
};
