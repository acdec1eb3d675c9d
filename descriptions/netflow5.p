/* Cisco NetFlow version 5 export datagrams, stored back to back. */

#pragma pads records none
#pragma pads byte-order big

Pstruct flow_t {
  Pb_ip     src;
  Pb_ip     dst;
  Pb_ip     next_hop;
  Pb_uint16 input;          /- the SNMP index of the interface
  Pb_uint16 output;
  Pb_uint32 packets;
  Pb_uint32 octets;
  Pb_uint32 first;          /- the exporter's uptime at the first packet, in milliseconds
  Pb_uint32 last;
  Pb_uint16 src_port;
  Pb_uint16 dst_port;
  Pomit Pb_uint8 padding;
  Pb_uint8  tcp_flags;      /- of all packets, joined by OR
  Pb_uint8  protocol;       /- 1 is ICMP, 6 TCP and 17 UDP
  Pb_uint8  tos;
  Pb_uint16 src_as;
  Pb_uint16 dst_as;
  Pb_uint8  src_mask;
  Pb_uint8  dst_mask;
  Pomit Pb_uint16 last_padding;
};

Pstruct datagram_t {
  Pb_uint16   version : version == 5;
  Pb_uint16   count;
  Pb_uint32   uptime;       /- in milliseconds
  Pb_unixtime time;
  Pb_uint32   nanoseconds;
  Pb_uint32   sequence;     /- how many flows were exported before
  Pb_uint8    engine_type;
  Pb_uint8    engine_id;
  Pomit Pb_uint16 sampling;
  Pcompute Puint8  sampling_mode = sampling >> 14;
  Pcompute Puint16 sampling_interval = sampling & 0x3FFF;
  flow_t[count] flows;
};

Psource Parray datagrams_t {
  datagram_t[];
};
