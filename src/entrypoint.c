#define R_NO_REMAP
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

void R_init_smacofrs_extendr(DllInfo *dll);
SEXP smacofrs_resume(SEXP arguments);

static const R_ExternalMethodDef externals[] = {
    {"smacofrs_resume", (DL_FUNC)&smacofrs_resume, 1}, {NULL, NULL, 0}};

/* extendr registers the .Call routines. */
void R_init_smacofrs(DllInfo *dll) {
  R_registerRoutines(dll, NULL, NULL, NULL, externals);
  R_useDynamicSymbols(dll, FALSE);
  R_init_smacofrs_extendr(dll);
}
