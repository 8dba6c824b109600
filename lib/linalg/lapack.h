/* The Fortran interface of BLAS and LAPACK, for this folder alone. Each character argument has a
 * hidden length. */
#ifndef DK_LINALG_LAPACK_H
#define DK_LINALG_LAPACK_H

#include "base/log.h"

void dsyev_(const char *jobz, const char *uplo, const int *n, double *a, const int *lda, double *w,
            double *work, const int *lwork, int *info, size_t, size_t);
void dgesvd_(const char *jobu, const char *jobvt, const int *m, const int *n, double *a,
             const int *lda, double *s, double *u, const int *ldu, double *vt, const int *ldvt,
             double *work, const int *lwork, int *info, size_t, size_t);
void dgelss_(const int *m, const int *n, const int *nrhs, double *a, const int *lda, double *b,
             const int *ldb, double *s, const double *rcond, int *rank, double *work,
             const int *lwork, int *info);
void dgees_(const char *jobvs, const char *sort, int (*select)(void), const int *n, double *a,
            const int *lda, int *sdim, double *wr, double *wi, double *vs, const int *ldvs,
            double *work, const int *lwork, int *bwork, int *info, size_t, size_t);
void dtrexc_(const char *compq, const int *n, double *t, const int *ldt, double *q, const int *ldq,
             int *ifst, int *ilst, double *work, int *info, size_t);
void dgges_(const char *jobvsl, const char *jobvsr, const char *sort, int (*select)(void),
            const int *n, double *a, const int *lda, double *b, const int *ldb, int *sdim,
            double *alphar, double *alphai, double *beta, double *vsl, const int *ldvsl,
            double *vsr, const int *ldvsr, double *work, const int *lwork, int *bwork, int *info,
            size_t, size_t, size_t);
void dtgsen_(const int *ijob, const int *wantq, const int *wantz, const int *select, const int *n,
             double *a, const int *lda, double *b, const int *ldb, double *alphar, double *alphai,
             double *beta, double *q, const int *ldq, double *z, const int *ldz, int *m, double *pl,
             double *pr, double *dif, double *work, const int *lwork, int *iwork, const int *liwork,
             int *info);

/* The gate that every matrix passes on its way to LAPACK. Refuses NaN and infinity, and zeroes
 * elements so far below the largest that they could only stall an iteration. */
dsge_status_t dk_lapack_admit(size_t m, size_t n, double *a, dsge_log_t *log);

#endif
