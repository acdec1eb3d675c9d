/* Container logs as Kubernetes keeps them for containerd and CRI-O, under /var/log/pods. */

#include "include/common.p"

Penum stream_t { stdout, stderr };

Precord Pstruct entry_t {
       Pisotime time;
  ' '; stream_t stream;
  ' '; Pomit MATCH("[FP](:[^ ]*)?(?= |$)") tags;
       Pcompute Pboolean partial = tags.len > 0 && tags.str[0] == 'P';   /- the stream's next entry continues it
  Pre "/ ?/";
       Prest message;
};
