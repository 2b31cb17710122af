# Loops, weights and design methods for systems in either kind of time:  import "lib/systems.lmi"

# The sampling period of a proper system, or 0 in continuous time.
def period_of(G)
  [~, ~, ~, ~, T] = ssdata(G)
  return T
end

# 1 if every mode is stable, hidden ones too, and else 0.
def is_stable(G) = hinfnorm(G) < inf

# For the plant G under the negative feedback K: S = inv(I + G K), and T = I - S.
def sensitivity(G, K) = feedback(I, G*K)
def complementary(G, K) = feedback(G*K, I)

# The weight of order 1 whose gain is `low` at frequency 0, 1 at `crossover` rad/s, and `high` at infinity.
# One of `low` and `high` is above 1, and the other below.
def weight(low, crossover, high)
  corner = crossover*sqrt((high^2 - 1)/(1 - low^2))
  return tf([high, low*corner], [1, corner])
end

# The all-pass of order 1 with a pole at -rate, or for a period T > 0 at exp(-rate T). Its powers, from the 0th on,
# are a well-conditioned basis for stable systems.
def allpass(rate, T)
  if T == 0
    return tf([-1, rate], [1, rate])
  end
  p = exp(-rate*abs(T))
  return tf([-p, 1], [1, -p], T)
end

# A new stable m by n system, whose unknown gains multiply those powers up to `order`.
def free_filter(m, n, order, rate, T)
  var X{order + 1} : matrix(m, n)
  return sum(X{k + 1}*allpass(rate, T)^k for k in 0:order)
end

# The matrices of a plant whose last nu inputs are controls and whose last ny outputs are measured.
def partition(P, ny, nu)
  [A, B, C, D] = ssdata(P)
  w = 1:cols(P) - nu
  z = 1:rows(P) - ny
  u = length(w) + (1:nu)
  y = length(z) + (1:ny)
  return (A, B(:, w), B(:, u), C(z, :), C(y, :), D(z, w), D(z, u), D(y, w))
end

# Some controller K makes lft(P, K) stable, with an H-infinity norm below gamma. This is exact, by the change of
# variables of Scherer, Gahinet and Chilali. Give its value to hinf_controller, in a report, to get K.
def hinf_synthesis(P, ny, nu, gamma)
  [A, Bw, Bu, Cz, Cy, Dzw, Dzu, Dyw] = partition(P, ny, nu)
  n = rows(A)
  var X, Y : symmetric(n)
  var Ah : matrix(n, n)
  var Bh : matrix(n, ny)
  var Ch : matrix(nu, n)
  var Dh : matrix(nu, ny)

  # The closed loop's Lyapunov matrix L, and its L A, L B, C and D.
  L  = [ X, I; I, Y ]
  LA = [ A*X + Bu*Ch,  A + Bu*Dh*Cy
         Ah,           Y*A + Bh*Cy  ]
  LB = [ Bw + Bu*Dh*Dyw
         Y*Bw + Bh*Dyw  ]
  C  = [ Cz*X + Dzu*Ch,  Cz + Dzu*Dh*Cy ]
  D  = Dzw + Dzu*Dh*Dyw
  if period_of(P) == 0
    L > 0
    [ He(LA), LB, C'; *, -gamma*I, D'; *, *, -gamma*I ] < 0
  else
    [ L, LA, LB, 0; *, L, 0, C'; *, *, gamma*I, D'; *, *, *, gamma*I ] > 0
  end
  return {X, Y, Ah, Bh, Ch, Dh}
end

# Undoes that change of variables. The design took the plant's gain from u to y at infinity as 0, and a loop
# around the controller makes it so.
def hinf_controller(P, design)
  X = design{1}
  Y = design{2}
  Dk = design{6}
  [A, ~, Bu, ~, Cy] = partition(P, cols(Dk), rows(Dk))
  [~, ~, ~, D, T] = ssdata(P)
  Ck = design{5} / X - Dk*Cy
  Bk = (inv(X) - Y) \ (design{4} - Y*Bu*Dk)
  Ak = (inv(X) - Y) \ (design{3} / X - design{4}*Cy - Y*(A + Bu*Ck))
  return feedback(ss(Ak, Bk, Ck, Dk, T), D(end - cols(Dk) + 1:end, end - rows(Dk) + 1:end))
end
