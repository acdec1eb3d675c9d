/* Weather observations of NOAA's Integrated Surface Database, in fixed columns.
 *
 * Numbers are in the file's own units. One that is missing, which the file writes as nines, is empty.
 */

#define MEASUREMENT(name, Type, nines) \
  Punion name { missing Pfrom(nines); Type(:sizeof nines - 1:) value; }

MEASUREMENT(latitude_t, Pint32_FW, "+99999");
MEASUREMENT(longitude_t, Pint32_FW, "+999999");
MEASUREMENT(signed_4_t, Pint16_FW, "+9999");
MEASUREMENT(digits_3_t, Puint16_FW, "999");
MEASUREMENT(digits_4_t, Puint16_FW, "9999");
MEASUREMENT(digits_5_t, Puint32_FW, "99999");
MEASUREMENT(digits_6_t, Puint32_FW, "999999");

Precord Pstruct observation_t {
  Pomit Puint16_FW(:4:) extra_length;
  Pstring_FW(:6:) usaf;           /- the station's Air Force number
  Pstring_FW(:5:) wban;           /- its Weather Bureau number
  Pdatetime(:"%Y%m%d%H%M":) time;
  Pchar       source;
  latitude_t  latitude;           /- thousandths of a degree
  longitude_t longitude;
  Ppadded(:5:) report_type;
  signed_4_t  elevation;          /- metres
  Ppadded(:5:) call_letters;
  Pstring_FW(:4:) quality_process;
  digits_3_t  wind_direction;     /- degrees from north
  Pchar       wind_direction_quality;
  Pchar       wind_type;
  digits_4_t  wind_speed;         /- tenths of a metre per second
  Pchar       wind_speed_quality;
  digits_5_t  ceiling;            /- metres; 22000 is unlimited
  Pchar       ceiling_quality;
  Pchar       ceiling_method;
  Pchar       cavok;
  digits_6_t  visibility;         /- metres
  Pchar       visibility_quality;
  Pchar       visibility_varies;
  Pchar       visibility_varies_quality;
  signed_4_t  temperature;        /- tenths of a degree Celsius
  Pchar       temperature_quality;
  signed_4_t  dew_point;
  Pchar       dew_point_quality;
  digits_5_t  pressure;           /- at sea level, in tenths of a hectopascal
  Pchar       pressure_quality;
  Prest       extra : extra.len <= extra_length;  /- additional data and remarks, whose last blanks may be cut
};
