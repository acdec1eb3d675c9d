/* HAProxy's HTTP and TCP logs, with or without a syslog prefix, and its other messages. */

#include "include/common.p"

/* The prefix's time is kept as text: traffic has a better one, which states its year. */
ENCLOSED(logged_t, Pre "/(<[0-9]+>)?/", MATCH("[A-Z][a-z]{2} [ 0-9][0-9] [0-9:]{8}|[0-9]{4}-[0-9-]{5}T[^ ]+"), ' ');
ENDED_BY(host_t, MATCH("[^ []+"), Pre "/ (?=[^ []+\\[)/");
ENCLOSED(pid_t, Pre "/[^ []+\\[/", Puint32, "]: ");

#define PREFIX \
  Popt logged_t logged; \
  Popt host_t host; \
  Popt pid_t pid;

Ptypedef ADDRESS client_t : client_t text => { !memchr(text.str, ' ', text.len) };
Ptypedef Pdatetime(:"%d/%b/%Y:%T.%f":) stamp_t;

/* A step that never happened is logged as -1, and is absent. `option logasap` puts + before a figure. */
UNLESS(figure_t, "-1", Puint64);

/* Of five timers, TCP logs lack the first and the fourth. */
ENCLOSED(first_timer_t, Pre "|(?=[-0-9]+/[-0-9]+/[-0-9]+/)|", figure_t, '/');
ENDED_BY(timer_t, figure_t, '/');
ENDED_BY(status_t, figure_t, Pre "/ (?=\\+?[0-9]+ )/");
UNLESS(cookie_t, "-(?= )", Pword);
ENDED_BY(spaced_cookie_t, cookie_t, ' ');
ENCLOSED(headers_t, " {", Pstring(:'}':), '}');

Pstruct connections_t {
       Puint32 process;
  '/'; Puint32 frontend;
  '/'; Puint32 backend;
  '/'; Puint32 server;
};

LED_BY(next_word_t, ' ', MATCH("[^ \"]+"));

/* A long request is cut off, with its closing quote. */
Pstruct request_t {
  " \""; MATCH("[^ \"]*") method;        /- or <BADREQ>
  Popt next_word_t path;
  Popt next_word_t protocol;
  Pre "/[^\"]*\"?/";
};

LED_BY(more_t, ' ', Prest);

Pstruct traffic_t {
  PREFIX
        client_t client;
  ':';  Puint16 client_port;
  " ["; stamp_t time;                    /- when the connection was accepted
  "] "; Pword frontend;                  /- with ~ after it for TLS
  ' ';  MATCH("[^ \\x2F]+") backend;
  '/';  Pword server;
  ' ';  Popt first_timer_t request_ms;   /- to receive the request
        timer_t queue_ms;
        timer_t connect_ms;
        Popt timer_t response_ms;        /- for the server to answer
        Puint64 total_ms;
  ' ';  Popt status_t status;
        Puint64 size;                    /- bytes sent to the client
  ' ';  Popt spaced_cookie_t request_cookie : Psome cookie => { IS_PRESENT(status) };
        Popt spaced_cookie_t response_cookie : Psome cookie => { IS_PRESENT(status) };
        MATCH("[-A-Za-z]{2,4}") termination;   /- the session's state at its end; dashes if all was well
  ' ';  connections_t connections;       /- open when this was logged
  '/';  Puint32 retries;
  ' ';  Puint32 server_queue;
  '/';  Puint32 backend_queue;
        Popt headers_t request_headers;  /- those captured, with | between them
        Popt headers_t response_headers;
        Popt request_t request;
        Popt more_t more;                /- what a longer format adds
};

Pstruct failure_t {
  PREFIX
        client_t client;
  ':';  Puint16 client_port;
  " ["; stamp_t time;
  "] "; MATCH("[^ \\x2F]+") frontend;
  Pre "|/[^ ]*: |";
        Prest message;                   /- of a line that is not traffic
};

/* Any other line must come from HAProxy by name, and must not be traffic that is damaged. */
Pstruct notice_t {
  logged_t logged;
  Popt host_t host;
  AHEAD("haproxy");
  pid_t pid;
  Pre "/(?![^ ]+:[0-9]+ \\[)/";
  Prest message;
};

Ptransparent Precord Punion entry_t {
  traffic_t traffic;
  failure_t failure;
  notice_t notice;
};
