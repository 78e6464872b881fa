/* Calls from Rust into R that may end in a long jump: an error, an interrupt,
 * a time limit. The jump is stopped here, short of any Rust frame, and is
 * resumed once the engine has returned. See rust/src/host.rs. */
#define R_NO_REMAP
#include <Rinternals.h>
#include <setjmp.h>
#include <string.h>

struct request {
  SEXP function;
  const double *values;
  R_xlen_t length;
};

static SEXP serve(void *data) {
  struct request *request = data;
  R_CheckUserInterrupt();
  SEXP result = PROTECT(Rf_allocVector(REALSXP, request->length));
  if (request->length > 0) {
    memcpy(REAL(result), request->values, request->length * sizeof(double));
  }
  if (request->function != R_NilValue) {
    SEXP call = PROTECT(Rf_lang2(request->function, result));
    result = Rf_eval(call, R_BaseEnv);
    UNPROTECT(1);
  }
  UNPROTECT(1);
  return result;
}

static void stop_jump(void *target, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf *)target, 1);
}

/* Returns a null pointer if R jumped. `token` then holds the jump. */
SEXP smacofrs_guarded(SEXP function, const double *values, R_xlen_t length,
                      SEXP token) {
  struct request request = {function, values, length};
  jmp_buf target;
  if (setjmp(target)) return NULL;
  return R_UnwindProtect(serve, &request, stop_jump, &target, token);
}

SEXP smacofrs_resume(SEXP arguments) {
  R_ContinueUnwind(CADR(arguments));
  return R_NilValue;
}
