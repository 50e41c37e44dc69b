/* Written in what GLSL 3.30 and GLSL ES 3.00 have in common. The program puts the version first. */
layout (location = 0) in vec3 place;
layout (location = 1) in uvec2 style; /* the ink, and the role: 0 for a dot and 1 for a bead */

uniform mat3 rotation;
uniform vec4 frame; /* the scales and the centre, on the screen */
uniform vec2 slab;
uniform vec3 widths; /* of a dot, a bead and an unstable bead */
uniform vec3 inks[N_INKS]; /* the first is the background */
uniform bool as_dots;

out vec3 colour;
out float outside; /* above 0 where nothing is drawn */
flat out int is_round;

void
main ()
{
  vec3 seen = rotation * place;
  bool is_bead = style.y == 1u;
  gl_Position = vec4 (seen.xy * frame.xy + frame.zw, -seen.z / 2.0 - (is_bead ? 0.005 : 0.0), 1.0);
  gl_PointSize = !is_bead ? widths.x : style.x == UNSTABLE ? widths.z : widths.y;
  colour = mix (inks[style.x], inks[0], clamp (0.3 - 0.3 * seen.z, 0.0, 0.7));
  outside = as_dots && style.y > 1u ? 1.0 : max (slab.x - place.z, place.z - slab.y);
  is_round = int (as_dots && gl_PointSize > 2.0);
}
