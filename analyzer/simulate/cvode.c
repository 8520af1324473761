/* Stiff stretches, by the BDF methods of SUNDIALS' CVODE. All that differs between SUNDIALS 6 and 7 is here.
 * CVODE counts time from the start of the stretch, so that a late transient can still take tiny steps. */
#include "integrator.h"

#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_dense.h>

/* Past this size a dense factorisation costs more than Krylov iterations. */
enum { MAX_DENSE = 500, KRYLOV_DIMENSION = 30, MAX_FAILURES = 40 };

typedef struct HcCvode {
    SUNContext context;
    void *memory;
    N_Vector values, scratch;
    SUNMatrix matrix;
    SUNLinearSolver solver;
    double epoch;
} HcCvode;

#if SUNDIALS_VERSION_MAJOR >= 7
#define NO_COMMUNICATOR SUN_COMM_NULL
static void silence(HcCvode *cvode) {
    SUNLogger logger;
    SUNContext_ClearErrHandlers(cvode->context);
    if (SUNContext_GetLogger(cvode->context, &logger) == 0 && logger)
        SUNLogger_SetWarningFilename(logger, "/dev/null");
}
#else
#define NO_COMMUNICATOR NULL
static void silence(HcCvode *cvode) {
    CVodeSetErrFile(cvode->memory, NULL);
}
#endif

/* A positive result asks for a shorter step. */
static int slopes(double time, N_Vector values, N_Vector derivatives, void *user) {
    HcIntegrator *integrator = user;
    return !hc_sim_integrator_slopes(integrator, integrator->cvode->epoch + time, NV_DATA_S(values),
                                     NV_DATA_S(derivatives));
}

static int error_weights(N_Vector values, N_Vector weights, void *user) {
    const HcIntegrator *integrator = user;
    for (size_t i = 0; i < integrator->size; i++)
        NV_DATA_S(weights)[i] = 1 / (integrator->atol[i] + integrator->rtol * fabs(NV_DATA_S(values)[i]));
    return 0;
}

static void *present(void *memory) {
    if (!memory)
        hc_out_of_memory();
    return memory;
}

static bool create(HcIntegrator *integrator) {
    HcCvode *cvode = integrator->cvode = HC_NEW(HcCvode, 1);
    sunindextype size = (sunindextype)integrator->size;
    if (SUNContext_Create(NO_COMMUNICATOR, &cvode->context) != 0)
        hc_out_of_memory();
    cvode->values = present(N_VMake_Serial(size, integrator->values, cvode->context));
    cvode->scratch = present(N_VMake_Serial(size, integrator->terms, cvode->context));
    /* NOLINTNEXTLINE(clang-analyzer-osx.cocoa.RetainCount): it takes CVode for an Apple CoreVideo name */
    cvode->memory = present(CVodeCreate(CV_BDF, cvode->context));
    silence(cvode);
    if (size <= MAX_DENSE)
        cvode->matrix = present(SUNDenseMatrix(size, size, cvode->context));
    cvode->solver =
        present(cvode->matrix ? SUNLinSol_Dense(cvode->values, cvode->matrix, cvode->context)
                              : SUNLinSol_SPGMR(cvode->values, SUN_PREC_NONE, KRYLOV_DIMENSION, cvode->context));
    return CVodeInit(cvode->memory, slopes, 0, cvode->values) == CV_SUCCESS &&
           CVodeSetUserData(cvode->memory, integrator) == CV_SUCCESS &&
           CVodeWFtolerances(cvode->memory, error_weights) == CV_SUCCESS &&
           CVodeSetLinearSolver(cvode->memory, cvode->solver, cvode->matrix) == CV_SUCCESS &&
           CVodeSetMaxErrTestFails(cvode->memory, MAX_FAILURES) == CV_SUCCESS &&
           CVodeSetMaxConvFails(cvode->memory, MAX_FAILURES) == CV_SUCCESS;
}

bool hc_sim_cvode_start(HcIntegrator *integrator) {
    if (!integrator->cvode && !create(integrator))
        return false;
    HcCvode *cvode = integrator->cvode;
    cvode->epoch = integrator->time;
    return CVodeReInit(cvode->memory, 0, cvode->values) == CV_SUCCESS &&

           CVodeSetMaxStep(cvode->memory, integrator->max_step) == CV_SUCCESS;
}

/* The Taylor coefficients of CVODE's interpolant, at the end of the step. */
static bool describe_step(HcIntegrator *integrator, double elapsed) {
    HcCvode *cvode = integrator->cvode;
    double factor = 1;
    for (int k = 0; k <= integrator->degree; k++) {
        double *terms = integrator->terms + k * integrator->size;
        N_VSetArrayPointer(terms, cvode->scratch);
        if (CVodeGetDky(cvode->memory, elapsed, k, cvode->scratch) != CV_SUCCESS)
            return false;
        for (size_t i = 0; i < integrator->size; i++)
            terms[i] *= factor;
        factor *= integrator->step / (k + 1);
    }
    return true;
}

bool hc_sim_cvode_step(HcIntegrator *integrator) {
    HcCvode *cvode = integrator->cvode;
    double elapsed;
    if (CVode(cvode->memory, integrator->max_step, cvode->values, &elapsed, CV_ONE_STEP) < 0)
        return false;
    CVodeGetLastOrder(cvode->memory, &integrator->degree);
    CVodeGetLastStep(cvode->memory, &integrator->step);
    integrator->origin = integrator->time = cvode->epoch + elapsed;
    return elapsed + integrator->step > elapsed && describe_step(integrator, elapsed);
}

void hc_sim_cvode_free(HcCvode *cvode) {
    if (!cvode)
        return;
    CVodeFree(&cvode->memory);
    SUNLinSolFree(cvode->solver);
    if (cvode->matrix)
        SUNMatDestroy(cvode->matrix);
    N_VDestroy(cvode->values);
    N_VDestroy(cvode->scratch);
    SUNContext_Free(&cvode->context);
    free(cvode);
}
