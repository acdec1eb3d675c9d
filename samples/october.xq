(: The orders that started in October 2004. :)
$pads/Psource/orders/elt[events/elt[1]
  [tstamp/rep >= xs:dateTime("2004-10-01T00:00:00")
   and tstamp/rep < xs:dateTime("2004-11-01T00:00:00")]]
