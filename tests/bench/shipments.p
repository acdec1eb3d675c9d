/* A carrier's shipment feed. It is not bundled: the benchmark uses it as a user's own description. */

Penum service_t { EXPRESS, STANDARD, ECONOMY, FREIGHT };

Penum outcome_t { delivered, returned, lost, pending };

Pstruct place_t {
       Pstring_FW(:2:) country;
  '-'; Pfield(:';':)   depot;
};

Pstruct size_cm_t {
       Puint16 length_cm;
  'x'; Puint16 width_cm;
  'x'; Puint16 height_cm;
};

Pstruct account_t {
  "ACC";
  Puint32 number;
};

Punion payer_t {
  account_t account;
  cash Pfrom("CASH");
};

Parray scans_t {
  Puint16[] : Psep(',') && Pterm(';');
};

Precord Pstruct shipment_t {
       Puint64        id;
  ';'; Pisotime       posted;
  ';'; service_t      service;
  ';'; place_t        origin;
  ';'; place_t        destination;
  ';'; Puint32        grams : grams > 0;
  ';'; Popt size_cm_t parcel;
  ';'; payer_t        payer;
  ';'; Pdecimal       charge;
  ';'; scans_t        scans;                /- the hubs that it passed through
  ';'; outcome_t      outcome;
  ';'; Prest          remark;
};

Psource Parray shipments_t {
  shipment_t[];
};
