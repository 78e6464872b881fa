/* Everything that Rust asks of R. Any of it may end in a long jump: an error, an
 * interrupt, a failed allocation. The jump is stopped here, short of any Rust
 * frame, and is resumed once the engine has returned. See rust/src/r/guard.rs. */
#define R_NO_REMAP
#include <Rinternals.h>
#include <setjmp.h>
#include <string.h>

/* One call's exchange is a list with these elements. VALUE is in turn a
 * callback's argument, its result, and the engine's output. */
enum { TOKEN, JUMPED, VALUE, EXCHANGE_LENGTH };

/* The kinds of R object that cross, numbered as in guard.rs. */
enum kind { NOTHING, NUMBERS, INTEGERS, FLAGS, TEXT, LIST, OTHER };

/* An R object as plain data. `rows` is negative unless it is a matrix. */
struct view {
  int kind;
  const char *name;
  const void *data;
  R_xlen_t length;
  R_xlen_t rows;
};

/* A request concerns element `index` of the list `parent`. */
struct request {
  SEXP parent;
  R_xlen_t index;
  struct view *view;
  SEXP function;
  SEXP object;
};

static void stop_jump(void *target, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf *)target, 1);
}

/* Returns a null pointer if R jumped, and otherwise the object of the request. */
static SEXP guarded(SEXP exchange, SEXP (*serve)(void *), struct request *request) {
  jmp_buf target;
  if (setjmp(target)) {
    LOGICAL(VECTOR_ELT(exchange, JUMPED))[0] = TRUE;
    return NULL;
  }
  R_UnwindProtect(serve, request, stop_jump, &target, VECTOR_ELT(exchange, TOKEN));
  return request->object;
}

static SEXP read_element(void *data) {
  struct request *request = data;
  struct view *view = request->view;
  SEXP names = Rf_getAttrib(request->parent, R_NamesSymbol);
  SEXP object = request->object = VECTOR_ELT(request->parent, request->index);
  view->name = Rf_isNull(names) ? "" : CHAR(STRING_ELT(names, request->index));
  view->length = Rf_xlength(object);
  view->rows = Rf_isMatrix(object) ? Rf_nrows(object) : -1;
  view->data = NULL;
  switch (TYPEOF(object)) {
  case NILSXP: view->kind = NOTHING; break;
  case VECSXP: view->kind = LIST; break;
  /* A writable pointer would copy a vector that only wraps another. */
  case REALSXP: view->kind = NUMBERS; view->data = REAL_RO(object); break;
  case INTSXP: view->kind = INTEGERS; view->data = INTEGER_RO(object); break;
  case LGLSXP: view->kind = FLAGS; view->data = LOGICAL_RO(object); break;
  default: view->kind = OTHER;
  }
  if (TYPEOF(object) == STRSXP && view->length == 1) {
    view->kind = TEXT;
    view->data = Rf_translateCharUTF8(STRING_ELT(object, 0));
    view->length = strlen(view->data);
  }
  return R_NilValue;
}

/* A list comes out with empty elements, to be written in their turn. Numbers
 * without data come out unset, and the view then points to them. */
static SEXP new_object(struct view *view) {
  SEXP object = R_NilValue;
  switch (view->kind) {
  case NUMBERS:
    object = Rf_allocVector(REALSXP, view->length);
    if (view->data == NULL) {
      view->data = REAL(object);
    } else if (view->length > 0) {
      memcpy(REAL(object), view->data, view->length * sizeof(double));
    }
    break;
  case FLAGS: object = Rf_ScalarLogical(*(const int *)view->data); break;
  case TEXT: object = Rf_ScalarString(Rf_mkCharLenCE(view->data, view->length, CE_UTF8)); break;
  case LIST: object = Rf_allocVector(VECSXP, view->length); break;
  }
  return object;
}

static void set_name(SEXP list, R_xlen_t index, const char *name) {
  if (Rf_isNull(Rf_getAttrib(list, R_NamesSymbol))) {
    Rf_setAttrib(list, R_NamesSymbol, PROTECT(Rf_allocVector(STRSXP, Rf_xlength(list))));
    UNPROTECT(1);
  }
  SEXP text = PROTECT(Rf_mkChar(name));
  SET_STRING_ELT(Rf_getAttrib(list, R_NamesSymbol), index, text);
  UNPROTECT(1);
}

/* The new object is put in its parent at once, which protects it. */
static SEXP write_element(void *data) {
  struct request *request = data;
  struct view *view = request->view;
  SEXP object = request->object = new_object(view);
  SET_VECTOR_ELT(request->parent, request->index, object);
  if (view->rows > 0) {
    SEXP dim = PROTECT(Rf_allocVector(INTSXP, 2));
    INTEGER(dim)[0] = view->rows;
    INTEGER(dim)[1] = view->length / view->rows;
    Rf_setAttrib(object, R_DimSymbol, dim);
    UNPROTECT(1);
  }
  if (view->name != NULL) set_name(request->parent, request->index, view->name);
  return R_NilValue;
}

static SEXP call_function(void *data) {
  struct request *request = data;
  R_CheckUserInterrupt();
  if (!Rf_isNull(request->function)) {
    SEXP call = PROTECT(Rf_lang2(request->function, VECTOR_ELT(request->parent, VALUE)));
    SET_VECTOR_ELT(request->parent, VALUE, Rf_eval(call, R_BaseEnv));
    UNPROTECT(1);
  }
  return R_NilValue;
}

SEXP smacofrs_read(SEXP exchange, SEXP parent, R_xlen_t index, struct view *view) {
  struct request request = {.parent = parent, .index = index, .view = view};
  return guarded(exchange, read_element, &request);
}

SEXP smacofrs_write(SEXP exchange, SEXP parent, R_xlen_t index, struct view *view) {
  struct request request = {.parent = parent, .index = index, .view = view};
  return guarded(exchange, write_element, &request);
}

/* Lets R see an interrupt, then replaces the exchange's value by `function(value)`,
 * unless `function` is NULL. */
SEXP smacofrs_call(SEXP exchange, SEXP function) {
  struct request request = {.parent = exchange, .function = function, .object = R_NilValue};
  return guarded(exchange, call_function, &request);
}

/* R calls these two, before the engine and after it. */

SEXP smacofrs_open(SEXP arguments) {
  SEXP exchange = PROTECT(Rf_allocVector(VECSXP, EXCHANGE_LENGTH));
  SET_VECTOR_ELT(exchange, TOKEN, R_MakeUnwindCont());
  SET_VECTOR_ELT(exchange, JUMPED, Rf_allocVector(LGLSXP, 1));
  LOGICAL(VECTOR_ELT(exchange, JUMPED))[0] = FALSE;
  UNPROTECT(1);
  return exchange;
}

SEXP smacofrs_close(SEXP arguments) {
  SEXP exchange = CADR(arguments);
  SEXP output = VECTOR_ELT(exchange, VALUE);
  /* A second reference would make R copy the output when it first changes it. */
  SET_VECTOR_ELT(exchange, VALUE, R_NilValue);
  if (LOGICAL(VECTOR_ELT(exchange, JUMPED))[0]) R_ContinueUnwind(VECTOR_ELT(exchange, TOKEN));
  return output;
}
