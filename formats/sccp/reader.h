/* What the stages of the sCCP reader share. */
#ifndef HC_SCCP_READER_H
#define HC_SCCP_READER_H

#include "syntax.h"

typedef struct {
    HcContext *context;
    HcModel *model;
    HcScope scope;
    SccpFile file;
    HcMap definitions; /* by name */
} SccpReader;

/* check.c: reports all that is wrong with the definitions and the system, whatever their arguments are. */
void hc_sccp_check(SccpReader *reader);
/* Resolves the guard, the updates and the rate into the event; false after an error. */
bool hc_sccp_resolve_action(SccpReader *reader, const HcScope *scope, const SccpAction *action, HcEvent *event);

/* agents.c: adds a component for each agent of a system that has passed the check. */
void hc_sccp_add_agents(SccpReader *reader);

#endif
