/* keep_orders STATE FILE: copies a Sirius summary to standard output, keeping only the orders that went
 * through STATE and blanking their telephone numbers. Damaged orders are reported and left out. */
#include "sirius.h"

static int went_through(const order_t *order, const char *state) {
    for (Puint32 i = 0; i < order->events.length; i++) {
        if (Pstring_eq_cstr(&order->events.elts[i].state, state))
            return 1;
    }
    return 0;
}

static void blank_numbers(order_header_t *header) {
    header->service_tn.tag = none_service_tn_t;
    header->billing_tn.tag = none_billing_tn_t;
    header->nlp_service_tn.tag = none_nlp_service_tn_t;
    header->nlp_billing_tn.tag = none_nlp_billing_tn_t;
}

static int copy_header(P_t *pads) {
    summary_header_t header;
    summary_header_t_pd pd;
    summary_header_t_m mask;
    summary_header_t_m_init(pads, &mask, P_CheckAndSet);
    return summary_header_t_read(pads, &mask, &pd, &header) == P_OK &&
           summary_header_t_write2io(pads, stdout, &pd, &header) >= 0;
}

static int copy_orders(P_t *pads, const char *state) {
    order_t order;
    order_t_pd pd;
    order_t_m mask;
    order_t_m_init(pads, &mask, P_CheckAndSet);
    while (!P_io_at_eof(pads)) {
        if (order_t_read(pads, &mask, &pd, &order) != P_OK || !went_through(&order, state))
            continue;
        blank_numbers(&order.order_header);
        if (order_t_write2io(pads, stdout, &pd, &order) < 0)
            return 0;
    }
    return 1;
}

int main(int argc, char **argv) {
    P_t *pads;
    if (argc != 3) {
        fputs("usage: keep_orders STATE FILE\n", stderr);
        return 2;
    }
    if (P_open(&pads, NULL, NULL) != P_OK)
        return 3;
    const int succeeded = P_io_fopen(pads, argv[2]) == P_OK && copy_header(pads) &&
                          copy_orders(pads, argv[1]) && P_io_close(pads) == P_OK;
    P_close(pads);
    return succeeded ? 0 : 3;
}
