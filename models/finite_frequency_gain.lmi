# The largest gain of a system in a band of frequencies.
#
#   G      a system in either kind of time. It need not be stable, but has no pole on the axis within the band
#   band   [w1, w2] in rad/s; w1 may be 0, and w2 may be inf
#
# The generalized KYP lemma of Iwasaki and Hara makes the bound at all those frequencies one LMI. It is exact,
# so no narrow peak is missed, as it can be on a grid. The objective is the square of the gain.
#
#     lmi solve finite_frequency_gain --set 'G=tf(1, [1 0.1 1])' --set 'band=[2 inf]'
param G : system example tf(1, [1, 0.1, 1])
param band : vector(2) example [2, 5]

var squared

minimize squared
subject to
  bounded: kyp(G, [I, 0; 0, -squared*I], band)

report gain = sqrt(squared)

# The example's answer:
# source: past its resonance the gain falls, so it is 1/abs(1 - 4 + 0.2i), at 2 rad/s.
# expect status: optimal
# expect report gain: 0.332595053
