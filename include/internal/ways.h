/* Events for a language in which all automata that know an event take part, and only a variable's owner assigns it.
 * A *way* is an event with one choice of partners, and of what their edges assign. In most models each event has one.
 */
#ifndef HC_WAYS_H
#define HC_WAYS_H

#include "internal/network.h"

typedef struct {
    uint32_t location;
    const HcEdge *edge;
} HcPlacedEdge;

/* The edges of one component for one event that have the same effect on variables and influences. */
typedef struct {
    uint32_t component;
    HC_VEC(HcPlacedEdge) edges;
    HcIndices ways;
} HcRole;

typedef struct {
    uint32_t event;
    HcEventKind kind;
    HcIndices roles;
    HcJump jump; /* all of it but the guards of the edges */
    HC_VEC(HcUpdate) updates;
} HcWay;

typedef struct {
    HC_VEC(HcWay) ways;
    HC_VEC(HcRole) roles;
    HcIndices *edge_roles; /* by component: the role of each edge, location by location */
} HcWays;

/* All of it lives in the context. False after reporting an event with too many ways, or with two partners that set one
 * influence. */
bool hc_flat_ways(HcWays *ways, const HcModel *model);

#endif
