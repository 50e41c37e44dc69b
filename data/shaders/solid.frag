in vec3 colour;
in float outside;
flat in int is_round;

out vec4 pixel;

void
main ()
{
  if (outside > 0.0 || (is_round != 0 && length (gl_PointCoord - 0.5) > 0.5))
    discard;
  pixel = vec4 (colour, 1.0);
}
