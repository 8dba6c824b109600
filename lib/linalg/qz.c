/* dgges can sort, but only through a callback with no user pointer. So dtgsen does. */
#include "linalg/qz.h"

#include "linalg/decompose.h"
#include "linalg/lapack.h"

dsge_status_t dk_qz(const dk_qz_t *qz, dsge_log_t *log)
{
    DK_TRY(dk_lapack_admit(qz->n, qz->n, qz->a, log));
    DK_TRY(dk_lapack_admit(qz->n, qz->n, qz->b, log));
    const int n = (int)qz->n;
    const int length = (int)dk_decompose_work(qz->n);
    double no_q = 0;
    int unused = 0;
    int info = 0;
    if (n > 0) {
        dgges_("N", "V", "N", NULL, &n, qz->a, &n, qz->b, &n, &unused, qz->real, qz->imaginary,
               qz->divisor, &no_q, &n, qz->z, &n, qz->work, &length, &unused, &info, 1, 1, 1);
    }
    if (info != 0) {
        return DK_FAIL(log, DSGE_NOT_CONVERGED, "the generalized Schur form did not converge");
    }
    return DSGE_OK;
}

dsge_status_t dk_qz_reorder(const dk_qz_t *qz, const int *selected, dsge_log_t *log)
{
    const int n = (int)qz->n;
    const int length = (int)dk_decompose_work(qz->n);
    const int no = 0;
    const int yes = 1;
    double unused[2] = {0};
    int integer_work = 0;
    int count = 0;
    int info = 0;
    if (n > 0) {
        dtgsen_(&no, &no, &yes, selected, &n, qz->a, &n, qz->b, &n, qz->real, qz->imaginary,
                qz->divisor, unused, &n, qz->z, &n, &count, unused, unused, unused, qz->work,
                &length, &integer_work, &yes, &info);
    }
    if (info != 0) {
        return DK_FAIL(log, DSGE_NOT_CONVERGED,
                       "a stable and an unstable root are too close to be told apart");
    }
    return DSGE_OK;
}
