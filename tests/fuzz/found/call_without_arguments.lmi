S = rand
