/* Error logs of nginx. A message may span lines, as those passed on from PHP do. */

#pragma pads records start:|^[0-9]{4}/[0-9]{2}/[0-9]{2} |

#include "include/common.p"

Penum level_t { debug, info, notice, warn, error, crit, alert, emerg };

ENCLOSED(connection_t, '*', Puint64, ' ');

#define END BLANK_LINES "$"

/* nginx does not escape the quotes within these. */
#define QUOTED UP_TO("\"(, [a-z]+: |" END ")")

LED_BY(client_t, ", client: ", MATCH("[^,\\r\\n]*"));
LED_BY(server_t, ", server: ", MATCH("[^,\\r\\n]*"));
ENCLOSED(request_t, ", request: \"", QUOTED, '"');
ENCLOSED(subrequest_t, ", subrequest: \"", QUOTED, '"');
ENCLOSED(upstream_t, ", upstream: \"", Pstring(:'"':), '"');
ENCLOSED(host_t, ", host: \"", QUOTED, '"');
ENCLOSED(referrer_t, ", referrer: \"", QUOTED, '"');
LED_BY(more_t, Pre "/(?!" END ")(, )?/", UP_TO(END));

Precord Pstruct entry_t {
        Pdatetime(:"%Y/%m/%d %T":) time;
  " ["; level_t level;
  "] "; Puint32 pid;
  '#';  Puint64 tid;
  ": "; Popt connection_t connection;    /- its serial number
        UP_TO(", client: |" END) message;
        Popt client_t client;
        Popt server_t server;
        Popt request_t request;          /- as in "GET / HTTP/1.1"
        Popt subrequest_t subrequest;
        Popt upstream_t upstream;
        Popt host_t host;
        Popt referrer_t referrer;
        Popt more_t more;                /- what other modules add
  Pre "/" END "/";
};
