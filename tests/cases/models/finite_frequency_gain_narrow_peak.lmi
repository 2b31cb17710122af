# A sharp resonance inside the band.
# input: finite_frequency_gain
# args: --set 'G=tf(1, [1 0.002 1])' --set 'band=[0.5 30]'
# source: the peak is 1/(2 zeta sqrt(1 - zeta^2)), with zeta = 0.001.
# expect status: optimal
# expect report gain: 500.00025
