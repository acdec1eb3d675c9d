/* Packet captures in the classic pcap format of tcpdump, down to TCP and UDP ports.
 *
 * The file's own numbers are in the byte order of the machine that wrote it, and those inside a packet
 * are high byte first. A header that the capture cut short, or that is of another protocol, is absent
 * and its bytes are part of `payload`.
 */

#pragma pads records none

#define MICROSECOND_MAGIC 0xA1B2C3D4
#define NANOSECOND_MAGIC 0xA1B23C4D

enum { LINK_LOOPBACK = 0, LINK_ETHERNET = 1, LINK_RAW = 101, LINK_LINUX = 113, LINK_IPV4 = 228,
       LINK_IPV6 = 229, LINK_LINUX_2 = 276 };
enum { CARRIES_IPV4 = 0x0800, CARRIES_VLAN = 0x8100, CARRIES_IPV6 = 0x86DD };
enum { PROTOCOL_TCP = 6, PROTOCOL_UDP = 17 };

Pstruct header_t {
  Pendian Pb_uint32 magic : magic == MICROSECOND_MAGIC || magic == NANOSECOND_MAGIC;
  Pb_uint16 major_version;
  Pb_uint16 minor_version;
  Pomit Pbytes(:8:) reserved;
  Pb_uint32 snap_length;
  Pb_uint32 link_type;
};

Pstruct vlan_header_t {
  Pomit Pbh_uint16 marker : marker == CARRIES_VLAN;
  Pomit Pbh_uint16 control;
  Pcompute Puint16 id = control & 0xFFF;
};

Pstruct ethernet_header_t {
  Pbytes(:6:) dst_mac;
  Pbytes(:6:) src_mac;
  Popt vlan_header_t vlan;
  Pbh_uint16 ether_type;
  Pcompute Puint8 header_size = vlan.tag == some_vlan_t ? 18 : 14;
};

Pstruct ipv4_header_t {
  Pomit Pb_uint8 lead : lead >> 4 == 4 && (lead & 0xF) >= 5;
  Pcompute Puint8 header_size = 4 * (lead & 0xF);
  Pb_uint8   tos;
  Pbh_uint16 length;
  Pbh_uint16 id;
  Pomit Pbh_uint16 fragment;
  Pcompute Puint16 fragment_offset = 8 * (fragment & 0x1FFF);
  Pb_uint8   ttl;
  Pb_uint8   protocol;
  Pomit Pbh_uint16 checksum;
  Pb_ip      src;
  Pb_ip      dst;
  Pomit Pbytes(:header_size - 20:) options;
};

Pstruct ipv6_header_t {
  Pomit Pbh_uint32 lead : lead >> 28 == 6;
  Pbh_uint16 payload_length;
  Pb_uint8   protocol;      /- the next header
  Pb_uint8   ttl;           /- the hop limit
  Pb_ip6     src;
  Pb_ip6     dst;
};

Pstruct tcp_header_t {
  Pbh_uint16 src_port;
  Pbh_uint16 dst_port;
  Pbh_uint32 sequence;
  Pbh_uint32 acknowledgment;
  Pomit Pb_uint8 lead : lead >> 4 >= 5;
  Pcompute Puint8 header_size = 4 * (lead >> 4);
  Pb_uint8   flags;         /- 1 is FIN, 2 SYN, 4 RST, 8 PSH and 16 ACK
  Pbh_uint16 window;
  Pomit Pbytes(:header_size - 16:) checksum_and_options;
};

Pstruct udp_header_t {
  Pbh_uint16 src_port;
  Pbh_uint16 dst_port;
  Pbh_uint16 length;
  Pomit Pbh_uint16 checksum;
};

/* Of the links other than Ethernet that carry IP; -1 for the rest. */
static int plain_link_size(Puint32 link) {
  switch (link) {
  case LINK_RAW: case LINK_IPV4: case LINK_IPV6: return 0;
  case LINK_LOOPBACK: return 4;
  case LINK_LINUX: return 16;
  case LINK_LINUX_2: return 20;
  default: return -1;
  }
}

#define HAS(header) (header.tag == some_##header##_t)
#define THE(header) header.val.some_##header##_t
#define SIZE(header) (HAS(header) ? THE(header).header_size : 0)
#define MAY_CARRY(type) (HAS(ethernet) ? THE(ethernet).ether_type == type : has_plain_link)

Pstruct packet_t(:Puint32 magic, Puint32 link:) {
  Pb_unixtime time;
  Pomit Pb_uint32 fraction;
  Pcompute Puint64 nanoseconds = (Puint64)fraction * (magic == NANOSECOND_MAGIC ? 1 : 1000);
  Pb_uint32 captured;       /- how many bytes the file holds
  Pb_uint32 length;         /- how many were on the wire

  Popt ethernet_header_t ethernet : Psome frame => { link == LINK_ETHERNET && frame.header_size <= captured };
  Pcompute Pomit Puint8 has_plain_link = plain_link_size(link) >= 0 && (Pint64)captured >= plain_link_size(link);
  Pomit Pbytes(:has_plain_link ? plain_link_size(link) : 0:) plain_link;
  Pcompute Pomit Puint32 after_link = captured - SIZE(ethernet) - plain_link.len;

  Popt ipv4_header_t ipv4 : Psome ip => { MAY_CARRY(CARRIES_IPV4) && ip.header_size <= after_link };
  Popt ipv6_header_t ipv6 : Psome ip => { !HAS(ipv4) && MAY_CARRY(CARRIES_IPV6) && 40 <= after_link };
  Pcompute Pomit Puint32 after_ip = after_link - SIZE(ipv4) - (HAS(ipv6) ? 40 : 0);
  Pcompute Pomit Puint8 transport = HAS(ipv6) ? THE(ipv6).protocol
                                  : HAS(ipv4) && THE(ipv4).fragment_offset == 0 ? THE(ipv4).protocol : 0;

  Popt tcp_header_t tcp : Psome segment => { transport == PROTOCOL_TCP && segment.header_size <= after_ip };
  Popt udp_header_t udp : Psome datagram => { transport == PROTOCOL_UDP && 8 <= after_ip };
  Pbytes(:after_ip - SIZE(tcp) - (HAS(udp) ? 8 : 0):) payload;
};

Psource Pstruct capture_t {
  header_t header;
  packet_t(:header.magic, header.link_type & 0xFFFF:)[] packets;
};
