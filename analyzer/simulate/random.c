#include "internal/random.h"

#include <Random123/philox.h>
#include <math.h>
#include <string.h>

void hc_random_refill(HcRandom *random) {
    philox4x64_ctr_t counter = {{random->counter++, 0, 0, 0}};
    philox4x64_key_t key = {{random->seed, random->run}};
    philox4x64_ctr_t block = philox4x64(counter, key);
    memcpy(random->words, block.v, sizeof random->words);
    random->left = 4;
}

double hc_random_exponential(HcRandom *random) {
    return -log(hc_random_uniform(random));
}
