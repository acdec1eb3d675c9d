/* Web server access logs in the common and combined formats of Apache and nginx. */

/* Within the request's quotes, a backslash protects the byte after it. */
#define WORD "([^ \"\\\\]|\\\\.)+"
#define TEXT "([^\"\\\\]|\\\\.)*"

Ptypedef Pstring_ME(:"/ ?/":) gap_t;

/* A request that is not three words is all taken by `raw`, which leaves nothing for the other fields. */
Pstruct request_t {
  Popt Pstring_ME(:"/(?!" WORD " " WORD " " WORD "\")" TEXT "/":) raw;  /- a request that is not three words
  Popt Pstring_ME(:"/" WORD "/":) method;
  Pomit gap_t before_path;
  Popt Pstring_ME(:"/" WORD "/":) path;      /- with its query string, as logged
  Pomit gap_t before_protocol;
  Popt Pstring_ME(:"/" WORD "/":) protocol;
};

Punion response_size_t {
  Puint64 bytes;
  none Pfrom('-');
};

Precord Pstruct hit_t {
           Pword client;                     /- an address or a host name
  ' ';     Pfield(:' ':) ident;
  ' ';     Pcsv(:' ':) user;                 /- "-" without authentication
  " [";    Pdatetime(:"%d/%b/%Y:%H:%M:%S %z":) time;
  "] \"";  request_t request;
  "\" ";   Puint16_FW(:3:) status;
  ' ';     response_size_t size;             /- of the body; empty when logged as "-"

  Pomit gap_t before_referer;
  Popt Pquoted(:'"', '\\':) referer : Pnone => { before_referer.len == 0 };
  Pomit gap_t before_agent;
  Popt Pquoted(:'"', '\\':) agent : Pnone => { before_agent.len == 0 };
};

Psource Parray hits_t {
  hit_t[];
};
