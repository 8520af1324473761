/* hypecheck lattice */
#include "ranks.h"

#include "internal/lattice.h"

/* NULL when the path is that of no picture. */
static const char *picture_format(const char *path) {
    static const char *const endings[] = {".svg", ".png", ".pdf", ".dot"};
    for (size_t i = 0; path && i < HC_COUNT(endings); i++)
        if (hc_path_has_ending(path, endings[i]))
            return endings[i] + 1;
    return NULL;
}

static bool draw(HcContext *context, const HcLattice *lattice, const char *path) {
    HcOutput output;
    if (!hc_output_open(&output, context, path))
        return false;
    if (hc_lattice_draw(lattice, picture_format(path), &output) == HC_YES)
        return hc_output_commit(&output);
    hc_output_discard(&output);
    return false;
}

static bool answer(HcInvocation *invocation, const HcLattice *lattice) {
    const char *format = picture_format(invocation->output_path);
    invocation->answered = true;
    if (invocation->json)
        hc_cli_answer_json(invocation, hc_lattice_json(lattice));
    else if (format)
        return hc_lattice_draw(lattice, format, &(HcOutput){invocation->context, invocation->out}) == HC_YES;
    else
        hc_lattice_write(lattice, invocation->out);
    return true;
}

static HcStatus run_lattice(HcInvocation *invocation) {
    const char *plot = hc_option_text(invocation->context, "plot", NULL);
    if (plot && !picture_format(plot)) {
        hc_error(invocation->context, HC_NOWHERE, "the file of --plot must end in .svg, .png, .pdf or .dot");
        return HC_ERROR;
    }
    const HcRanks *ranks = hc_cli_ranks_join(&(HcRanks){0});
    HcLattice lattice;
    HcStatus status = hc_lattice_build(&lattice, invocation->models[0], ranks);
    if (!hc_cli_ranks_leave(invocation, ranks))
        return HC_YES;
    if (status == HC_ERROR || (plot && !draw(invocation->context, &lattice, plot)))
        return HC_ERROR;
    return answer(invocation, &lattice) ? status : HC_ERROR;
}

const HcCommand hc_command_lattice = {
    .name = "lattice",
    .operands = "MODEL",
    .summary = "list the hybrid automata of an sCCP program, from all discrete to all continuous",
    .example = "lattice models/repressilator.sccp --until 500 --plot lattice.svg",
    .order = 100,
    .min_files = 1,
    .max_files = 1,
    .options = {hc_options_lattice},
    .run = run_lattice,
};
