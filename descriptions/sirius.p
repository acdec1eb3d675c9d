/* Sirius: weekly summaries of telephone orders, the running example of the PADX paper.
 *
 * The first line dates the summary. Each later line is an order: thirteen header fields, then the
 * states that the order went through, each with its time.
 */

Ptypedef Puint64 pn_t;

Precord Pstruct summary_header_t {
  "0|";
  Punixtime tstamp;                       /- when the summary was made
};

Pstruct no_ramp_t {
  "no_ii";
  Puint64 id;
};

Punion dib_ramp_t {
  Pint64    ramp;                         /- the billing identifier
  no_ramp_t genRamp;                      /- one made up for an order that has none
};

Pstruct order_header_t {
       Puint32        order_num;
  '|'; Puint32        att_order_num;      /- the carrier's own number for the order
  '|'; Puint32        ord_version;
  '|'; Popt pn_t      service_tn;         /- this and the next three are telephone numbers
  '|'; Popt pn_t      billing_tn;
  '|'; Popt pn_t      nlp_service_tn;
  '|'; Popt pn_t      nlp_billing_tn;
  '|'; Popt Pzip      zip_code;
  '|'; dib_ramp_t     ramp;
  '|'; Pstring(:'|':) order_type;
  '|'; Puint32        order_details;      /- a measure of the order's complexity
  '|'; Pstring(:'|':) unused;
  '|'; Pstring(:'|':) stream;             /- where the order came from
};

Pstruct event_t {
       Pstring(:'|':) state;
  '|'; Punixtime      tstamp;
};

Parray event_seq_t {
  event_t[] : Psep('|') && Pterm(Peor);
};

Precord Pstruct order_t {
       order_header_t order_header;
  '|'; event_seq_t    events;
};

Parray orders_t {
  order_t[];
};

Psource Pstruct summary_t {
  summary_header_t summary_header;
  orders_t         orders;
};
