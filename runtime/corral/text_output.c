#include "corral/text_output.h"

bool text_output_flush(TextOutput *out, Error *err) {
    const Bytes text = buffer_bytes(&out->text);
    out->text.length = 0;
    return output_file_write(&out->file, text, err);
}

ExitStatus text_output_write(Invocation *invocation, TextProducer *produce, void *context) {
    TextOutput out = {0};
    const ExitStatus status = invocation_open_output(invocation, invocation->query.output_path, &out.file);
    if (status != EXIT_DONE)
        return status;
    Error err, later;
    const bool is_produced = produce(context, &out, &err);
    const bool is_written = text_output_flush(&out, is_produced ? &err : &later);
    buffer_free(&out.text);
    if (output_file_close(&out.file, is_produced && is_written, &err))
        return EXIT_DONE;
    invocation->err = err;
    return EXIT_RUN_FAILED;
}
