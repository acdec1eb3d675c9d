/* Access logs of AWS load balancers, both classic and application. */

#include "include/common.p"

ENDED_BY(type_t, MATCH("[a-z][a-z0-9]+"), ' ');

/* What AWS logs as a dash or as -1 is absent. */
UNLESS(word_t, "-(?= |$)", MATCH("[^ ]+"));
UNLESS(seconds_t, "-1(?= )", Pdecimal);
UNLESS(status_t, "-", Puint16);

/* A classic balancer does not escape the quotes in an agent. */
ENDED_BY(escaped_t, Pquoted(:'"', '\\':), AHEAD(" |$"));
ENCLOSED(unescaped_t, '"', UP_TO("\"( [^ \"]+ [^ \"]+)?$"), '"');
Ptransparent Punion quoted_t { Pomit MATCH("\"-\"") dash; escaped_t escaped; unescaped_t unescaped; };

UNLESS(url_t, "-(?= )", UP_TO(" [^ \"]* ?\"( |$)"));
UNLESS(protocol_t, "-", MATCH("[^ \"]*"));

Pstruct request_t {
  '"'; word_t method;
  ' '; url_t url;
  ' '; protocol_t protocol;
  Pre "/ ?\"/";
};

/* Columns have been added over the years, so a line may end after any of these. */
LED_BY(next_word_t, ' ', word_t);
LED_BY(next_quoted_t, ' ', quoted_t);
LED_BY(next_time_t, ' ', Pisotime);
LED_BY(more_t, ' ', Prest);

Precord Pstruct entry_t {
       Popt type_t type;                 /- http, https, h2, grpcs, ws or wss; not in classic logs
       Pisotime time;
  ' '; Pword balancer;
  ' '; ADDRESS client;
  ':'; Puint16 client_port;
  ' '; word_t target;                    /- the back end's address and port
  ' '; seconds_t request_seconds;
  ' '; seconds_t target_seconds;
  ' '; seconds_t response_seconds;
  ' '; status_t status;                  /- the balancer's
  ' '; status_t target_status;
  ' '; Puint64 received;                 /- in bytes
  ' '; Puint64 sent;
  ' '; request_t request;

  Popt next_quoted_t agent;
  Popt next_word_t ssl_cipher;
  Popt next_word_t ssl_protocol;
  Popt next_word_t target_group;
  Popt next_quoted_t trace_id;
  Popt next_quoted_t domain;
  Popt next_quoted_t certificate;
  Popt next_word_t rule_priority;
  Popt next_time_t request_time;         /- when the request arrived
  Popt next_quoted_t actions;
  Popt next_quoted_t redirect_url;
  Popt next_quoted_t error_reason;
  Popt next_quoted_t targets;
  Popt next_quoted_t target_statuses;
  Popt next_quoted_t classification;
  Popt next_quoted_t classification_reason;
  Popt next_word_t connection_trace_id;
  Popt more_t more;                      /- any newer columns
};
