/* Code tables, such as medical fee schedules: a code and then floating-point numbers on each line. */

#define BETWEEN "/[ \t]*[ \t,][ \t]*/"

Precord Pstruct entry_t {
  Pstring_ME(:"/[^ \t,]+/":) code;   /- text, so that 008.40 keeps its zeros
  Pre BETWEEN;
  Pfloat64[1:] values : Psep(Pre BETWEEN) && Pterm(Pre "/[ \t]*$/");
  Pre "/[ \t]*/";
};
